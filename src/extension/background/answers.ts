import type { ResponseInput } from "../../core/adapter/wire.ts";
import { readAnswer } from "../../core/protocol/answer/read.ts";
import type { ReadResponses } from "../messages/answers.ts";
import type { Services } from "./services.ts";
import type { Tab } from "./tab.ts";

/** The adapter's reading of the traffic, and ours of each answer in it, in one round trip. */
export async function readResponses(
  input: ResponseInput,
  { adapters, rights, keptResults }: Services,
  tab: Tab,
): Promise<ReadResponses> {
  const { answers, state } = await adapters.forTab(tab).extractResponse(input);
  return {
    state,
    answers: answers.map((answer) =>
      answer.ending === "pending"
        ? answer
        : {
            ...answer,
            reading: readAnswer({
              ...answer,
              finished: true,
              manifest: rights.callable(tab),
              lastResult: keptResults.quotable(tab),
            }),
          },
    ),
  };
}

/** For the model: which blocks of an answer that broke off did not run. Null if it had none. */
export function cutAnswerNote(text: string): string | null {
  return readAnswer({ text, finished: false, manifest: [] }).notes[0] ?? null;
}

import type { Model, ModelMessage } from "../../src/companion/playground/model.ts";
import { wrapBlock } from "../../src/core/protocol/write.ts";

/** Text, or a function for an answer that reads the history, pauses between its pieces, or throws. */
export type Answer =
  | string
  | ((messages: ModelMessage[], signal: AbortSignal) => string | Promise<string> | AsyncIterable<string>);

/** A Code Mode block, written as the guide asks for it. */
export function block(code: string) {
  return wrapBlock("codeMode", `\`\`\`js\n${code}\n\`\`\``);
}

/** Shorter than a marker, so that markers arrive split, unless that would make more than 200 pieces. */
function pieces(text: string) {
  return text.match(new RegExp(`.{1,${Math.max(19, Math.ceil(text.length / 200))}}`, "gsu")) ?? [];
}

/** Gives the answers in order, then "Done." More can be pushed onto `answers` at any time. */
export function scriptedModel(answers: Answer[] = []) {
  const requests: ModelMessage[][] = [];
  const model: Model = {
    name: "Test model",
    async *answer(messages, signal) {
      requests.push(messages);
      const next = answers.shift() ?? "Done.";
      const answer = typeof next === "string" ? next : await next(messages, signal);
      yield* typeof answer === "string" ? pieces(answer) : answer;
    },
  };
  return { model, answers, requests };
}

// All that one turn shows of a site, before any script is written.
import type { Sample } from "../sample/format.ts";
import { openMarkup } from "../sample/markup.ts";
import { type LearnedTraffic, unlearned } from "./draft.ts";
import { isOvertaken } from "./page/bubbles.ts";
import { type DrawnTurn, type Passage, readTurn } from "./page/passages.ts";
import { findAnswer } from "./traffic/answer.ts";
import { type Carrier, carriersOf } from "./traffic/message.ts";
import { likeliestSend, sourcesOf } from "./traffic/sources.ts";
import { learnTraffic } from "./traffic/traffic.ts";

export interface Observed {
  sample: Sample;
  turn: DrawnTurn;
  /** The request that asked for the answer, where one holds the message or brought the answer. */
  send: Carrier | undefined;
  /** The answer's bubble, where the traffic shows which it is. */
  answer: Passage | undefined;
  traffic: Required<LearnedTraffic> | null;
}

export function observe(sample: Sample): Observed {
  const message = sample.message.trim();
  if (message === "") throw unlearned("learnNoMessage");
  const carriers = carriersOf(sample);
  const turn = readTurn(openMarkup(sample.bubblesHtml), message);
  const match = findAnswer(sourcesOf(sample, carriers), turn, message);
  const found = match && !isOvertaken(turn, match.passage) ? match : null;
  const send = found?.source.send ?? likeliestSend(carriers);
  // The page would show its error where the answer belongs.
  const status = send?.exchange.status ?? 0;
  if (status >= 400) throw unlearned("learnRefused", status);
  return { sample, turn, send, answer: found?.passage, traffic: found && learnTraffic(found, sample) };
}

import { readAnswerCode } from "../../protocol/code.ts";
import type { Finding } from "../check/findings.ts";
import { endingOf, isStream, refusalOf } from "../evidence.ts";
import type { Answer, WireResponse } from "../wire.ts";
import type { Exchange } from "./format.ts";
import { bestOf, noAnswer, type Reading, readingOf } from "./reading.ts";
import type { Step } from "./steps.ts";

interface Candidate {
  reading: Reading;
  /** For a script that names no traffic, which may also take a title or a suggestion for an answer. */
  likelihood: number;
}

/** Gathers what follows one send, by the rules of the live page, and says what its answer is. */
export class ReplayedTurn {
  readonly #declared: boolean;
  readonly #send: Exchange | null;
  readonly #ended: Candidate[] = [];
  readonly #doubts: Reading[] = [];

  /** `send` is null for traffic before any that the script took for a send. */
  constructor(declared: boolean, send: Exchange | null) {
    this.#declared = declared;
    this.#send = send;
  }

  /** The response to a request that is no send, such as a Stop, never holds the answer. */
  awaits({ exchange, watched }: Step): boolean {
    return !this.#send || exchange === this.#send || watched.answer || watched.channel;
  }

  /** True if the status alone ends the turn. */
  refused(step: Step, response: WireResponse): boolean {
    const refusal = refusalOf(response, step.exchange.closing ?? "cut");
    if (refusal && this.#vouchesFor(step)) this.#end(step, readingOf("", refusal));
    else if (refusal && step.watched.send) this.#doubts.push(readingOf("", refusal));
    return refusal !== null;
  }

  unsaved(step: Step): void {
    if (this.#vouchesFor(step) || step.watched.send)
      this.#doubts.unshift(noAnswer("repairNoBody", step.exchange.url));
  }

  /** With a chunk lost, whatever else a channel yields could be wrong. */
  failed(step: Step, problem: Finding): void {
    if (this.#vouchesFor(step)) this.#end(step, { problem });
    else this.#doubts.push({ problem });
  }

  read(step: Step, response: WireResponse, answer: Answer): void {
    const closing = step.watched.channel ? "complete" : (step.exchange.closing ?? "cut");
    const ending = endingOf(answer, response, closing, false);
    const resumable = this.#declared && closing === "broken" && (answer.ending ?? "pending") === "pending";
    if (ending && !resumable) this.#end(step, readingOf(answer.text, ending));
    else this.#doubts.push(noAnswer("repairUnfinished"));
  }

  reading(): Reading {
    // With no send to tell turns apart, a channel's last answer is the last turn's, unless it lost a chunk.
    const lost = this.#ended.find(({ reading }) => reading.problem?.line !== undefined);
    const declared = this.#send ? this.#ended[0] : (lost ?? this.#ended.at(-1));
    const likeliest = this.#ended.toSorted((a, b) => b.likelihood - a.likelihood)[0];
    return (this.#declared ? declared : likeliest)?.reading ?? bestOf(this.#doubts);
  }

  #vouchesFor({ exchange, watched }: Step): boolean {
    return exchange === this.#send || (this.#declared && (!this.#send || watched.answer || watched.channel));
  }

  #end({ exchange }: Step, reading: Reading): void {
    const hasBlock =
      reading.problem?.cause.key === "repairCutBlock" ||
      readAnswerCode(reading.answer ?? "").blocks.length > 0;
    const streams =
      exchange.source === "websocket" || isStream(exchange.responseHeaders["content-type"] ?? "");
    const signs = [exchange === this.#send, hasBlock, streams];
    this.#ended.push({ reading, likelihood: signs.reduce((sum, sign) => sum * 2 + Number(sign), 0) });
  }
}

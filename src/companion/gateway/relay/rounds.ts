import { randomUUID } from "node:crypto";
import {
  type ElicitResult,
  inputRequired,
  type ProgressCallback,
  ProtocolError,
  ProtocolErrorCode,
  type Result,
  type ServerContext,
  specTypeSchemas,
} from "@modelcontextprotocol/server";
import type { Ask } from "../backend/questions.ts";

/** One HTTP request of a call that may take several. */
interface Round {
  context: ServerContext;
  onprogress?: ProgressCallback;
}

type Start = (link: { signal: AbortSignal; onprogress: ProgressCallback; ask: Ask }) => Promise<Result>;

const ANSWER_MINUTES = 30;

class Call {
  readonly cancellation = new AbortController();
  private readonly result: Promise<Result>;
  private round?: Round;
  private onQuestion?: (result: Result) => void;
  private unsent?: Result;
  private answer?: (answer: ElicitResult) => void;

  constructor(
    readonly id: string,
    start: Start,
  ) {
    this.result = start({
      signal: this.cancellation.signal,
      onprogress: (progress) => this.round?.onprogress?.(progress),
      ask: (question, withdrawn) =>
        new Promise((resolve, reject) => {
          withdrawn.addEventListener("abort", () => reject(withdrawn.reason));
          this.answer = resolve;
          const inputRequests = { question: { method: question.method, params: question.params } };
          const result = inputRequired({ inputRequests, requestState: id });
          if (this.onQuestion) this.onQuestion(result);
          else this.unsent = result;
        }),
    });
  }

  /** Passes on the round's answer, then waits for the call's end or its next question. */
  async play(round: Round): Promise<{ result: Result; finished: boolean }> {
    const { signal, inputResponses } = round.context.mcpReq;
    const cancel = (): void => this.cancellation.abort(signal.reason);
    signal.addEventListener("abort", cancel);
    if (signal.aborted) cancel();
    this.round = round;
    const question = new Promise<Result>((resolve) => {
      this.onQuestion = resolve;
    });
    const answer = specTypeSchemas.ElicitResult["~standard"].validate(inputResponses?.question);
    if (this.unsent) this.onQuestion?.(this.unsent);
    else this.answer?.(answer.issues ? { action: "cancel" } : answer.value);
    try {
      return await Promise.race([
        this.result.then((result) => ({ result, finished: true })),
        question.then((result) => ({ result, finished: false })),
      ]);
    } finally {
      signal.removeEventListener("abort", cancel);
      this.round = this.onQuestion = this.unsent = undefined;
    }
  }
}

/**
 * In protocol 2026-07-28 a question ends the request, and the client repeats it with the answer. The
 * server's call stays open in between and the repeat joins it, so the tool runs once.
 */
export class Rounds {
  private readonly waiting = new Map<string, { call: Call; expiry: NodeJS.Timeout }>();

  async serve(round: Round, start: Start): Promise<Result> {
    const id = round.context.mcpReq.requestState();
    const call = id === undefined ? new Call(randomUUID(), start) : this.take(String(id));
    const { result, finished } = await call.play(round);
    if (!finished) {
      const expire = (): void => this.take(call.id).cancellation.abort("The question was not answered.");
      this.waiting.set(call.id, { call, expiry: setTimeout(expire, ANSWER_MINUTES * 60_000).unref() });
    }
    return result;
  }

  private take(id: string): Call {
    const entry = this.waiting.get(id);
    if (!entry) {
      throw new ProtocolError(
        ProtocolErrorCode.InvalidParams,
        `No call waits for this answer. A question is kept for ${ANSWER_MINUTES} minutes; call the tool again.`,
      );
    }
    this.waiting.delete(id);
    clearTimeout(entry.expiry);
    return entry.call;
  }
}

import type { WatchRule } from "../../../core/adapter/contract.ts";
import { isStream } from "../../../core/adapter/evidence.ts";
import type { FromMonitor } from "../../../core/adapter/monitored.ts";
import { serial } from "../../../core/lib/serial.ts";
import { hearMonitor } from "../../messages/monitor-line.ts";
import type { AnswerParts, AnswerSource } from "./answer-source.ts";
import { DeclaredAnswers } from "./declared-answers.ts";
import { GuessedAnswers } from "./guessed-answers.ts";
import { type RequestParts, Requests, type SeenRequest } from "./requests.ts";
import type { PendingSend } from "./send-book.ts";

export interface TrafficParts extends Omit<RequestParts, "declared"> {
  watch: WatchRule[] | undefined;
  siteIsBusy(): boolean;
  signal: AbortSignal;
}

/**
 * Routes what the monitor reports. One queue keeps it in the page's order, which the adapter's state
 * depends on, and by which a response finds the send that its request turned out to be.
 */
export function followTraffic(parts: TrafficParts): Pick<AnswerSource, "flush"> {
  const { watch, book, signal } = parts;
  const queue = serial();
  const open = new Map<string, SeenRequest>();
  const requests = new Requests({ ...parts, declared: watch !== undefined });

  function infer(seen: SeenRequest): void {
    requests.infer(seen);
    if (seen.send) answers.expect(seen.send);
  }
  function isStreaming(send: PendingSend): boolean {
    return [...open.values()].some((seen) => seen.send === send || (seen.streaming && seen.at >= send.at));
  }
  const answerParts: AnswerParts = { ...parts, queue, isStreaming, infer };
  const answers: AnswerSource = watch
    ? new DeclaredAnswers(answerParts, watch)
    : new GuessedAnswers(answerParts);

  function onRequest({ id, request, rewritable }: Extract<FromMonitor, { type: "request" }>): boolean {
    answers.flush?.();
    const { seen, hold, examine } = requests.arrive(id, request, rewritable);
    if (request.source !== "websocket") open.set(id, seen);
    void queue(async () => {
      await examine();
      if (seen.send) answers.expect(seen.send);
    });
    return hold;
  }

  function onOpened(id: string, contentType: string): void {
    const seen = open.get(id);
    if (!seen) return;
    seen.streaming = isStream(contentType);
    // A stream that opens right after a press of Send is its answer, even if the text cannot be found in the request.
    void queue(async () => {
      if (!watch && seen.streaming && !seen.send && seen.gesture?.claimed === false) infer(seen);
    });
  }

  function onClosed({ id, response, closing }: Extract<FromMonitor, { type: "closed" }>): void {
    answers.flush?.();
    const seen = open.get(id) ?? requests.describe(response.url);
    void queue(() => {
      open.delete(id);
      return answers.closed(seen, response, closing);
    });
  }

  hearMonitor(
    "from-monitor",
    (message) => {
      if (message.type === "request") return onRequest(message);
      if (message.type === "opened") onOpened(message.id, message.contentType);
      else if (message.type === "chunk") answers.chunk(message.response);
      else onClosed(message);
      return false;
    },
    signal,
  );

  signal.addEventListener("abort", () => {
    if (book.latest) book.answered(book.latest, undefined, { ending: "stopped", detail: "" });
  });
  return answers;
}

import type { WatchRule } from "../../../core/adapter/contract.ts";
import { isStream } from "../../../core/adapter/evidence.ts";
import type { FromMonitor } from "../../../core/adapter/monitored.ts";
import { serial } from "../../../core/lib/serial.ts";
import { hearMonitor } from "../../messages/monitor-line.ts";
import type { AnswerParts, AnswerSource } from "./answer-source.ts";
import { DeclaredAnswers } from "./declared-answers.ts";
import { GuessedAnswers } from "./guessed-answers.ts";
import type { PendingSend } from "./ledger.ts";
import { type Exchange, type RequestParts, Requests } from "./requests.ts";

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
  const { watch, ledger, signal } = parts;
  const queue = serial();
  const open = new Map<string, Exchange>();
  const requests = new Requests({ ...parts, declared: watch !== undefined });

  function infer(exchange: Exchange): void {
    requests.infer(exchange);
    if (exchange.send) answers.expect(exchange.send);
  }
  function isStreaming(send: PendingSend): boolean {
    return [...open.values()].some(
      (exchange) => exchange.send === send || (exchange.streaming && exchange.at >= send.at),
    );
  }
  const answerParts: AnswerParts = { ...parts, queue, isStreaming, infer };
  const answers: AnswerSource = watch
    ? new DeclaredAnswers(answerParts, watch)
    : new GuessedAnswers(answerParts);

  function onRequest({ id, request, rewritable }: Extract<FromMonitor, { type: "request" }>): boolean {
    answers.flush?.();
    const { exchange, hold, examine } = requests.arrive(id, request, rewritable);
    if (request.source !== "websocket") open.set(id, exchange);
    void queue(async () => {
      await examine();
      if (exchange.send) answers.expect(exchange.send);
    });
    return hold;
  }

  function onOpened(id: string, contentType: string): void {
    const exchange = open.get(id);
    if (!exchange) return;
    exchange.streaming = isStream(contentType);
    // A stream that opens right after a press of Send is its answer, even if the text cannot be found in the request.
    void queue(async () => {
      if (!watch && exchange.streaming && !exchange.send && exchange.gesture?.claimed === false)
        infer(exchange);
    });
  }

  function onClosed({ id, response, closing }: Extract<FromMonitor, { type: "closed" }>): void {
    answers.flush?.();
    const exchange = open.get(id) ?? requests.describe(response.url);
    void queue(() => {
      open.delete(id);
      return answers.closed(exchange, response, closing);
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
    if (ledger.latest) ledger.answered(ledger.latest, undefined, { ending: "stopped", detail: "" });
  });
  return answers;
}

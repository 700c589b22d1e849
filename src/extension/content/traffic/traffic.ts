import type { WatchRule } from "../../../core/adapter/contract.ts";
import { isStream } from "../../../core/adapter/evidence.ts";
import type { FromMonitor } from "../../../core/adapter/monitored.ts";
import { requestById } from "../../../core/attribution/attribution.ts";
import { justActed, pressOf } from "../../../core/attribution/requests.ts";
import { serial } from "../../../core/lib/serial.ts";
import { hearMonitor } from "../../messages/monitor-line.ts";
import type { AnswerParts, AnswerSource } from "./answer-source.ts";
import { DeclaredAnswers } from "./declared-answers.ts";
import { GuessedAnswers } from "./guessed-answers.ts";
import { pathOf, type RequestParts, Requests } from "./requests.ts";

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
  const { watch, book, observer, conversations, signal } = parts;
  const queue = serial();
  const requests = new Requests({ ...parts, declared: watch !== undefined });

  function expecting(sendId: string | undefined): string | undefined {
    if (sendId) answers.expect(sendId);
    return sendId;
  }
  const answerParts: AnswerParts = { ...parts, queue, infer: (id) => expecting(requests.infer(id)) };
  const answers: AnswerSource = watch
    ? new DeclaredAnswers(answerParts, watch)
    : new GuessedAnswers(answerParts);

  function onRequest({ id, request, rewritable }: Extract<FromMonitor, { type: "request" }>): boolean {
    answers.flush?.();
    const { hold, examine } = requests.arrive(id, request, rewritable);
    void queue(async () => {
      const sendId = expecting(await examine());
      if (request.source !== "websocket") return;
      // A frame has no response of its own, and a socket sends what it holds before it closes.
      book.arrived(sendId);
      observer.note({ type: "ended", id });
    });
    return hold;
  }

  function onOpened(id: string, contentType: string): void {
    const streams = isStream(contentType);
    if (streams) observer.note({ type: "streaming", id });
    void queue(async () => {
      const request = requestById(observer.state, id);
      // A stream that opens right after a press of Send is its answer, even if the text cannot be found in the request.
      const isAnswer =
        streams && !watch && request && !request.sendId && pressOf(observer.state.traffic, request);
      book.arrived(isAnswer ? answerParts.infer(id) : request?.sendId);
    });
  }

  function onClosed({ id, response, closing }: Extract<FromMonitor, { type: "closed" }>): void {
    answers.flush?.();
    if (!requestById(observer.state, id))
      observer.note({ type: "requested", id, path: pathOf(response.url), carriesPress: false });
    const userJustActed = justActed(observer.state.traffic.action, book.latest?.at ?? 0, performance.now());
    void queue(async () => {
      const request = requestById(observer.state, id);
      const send = book.find(request?.sendId);
      if (send) conversations.hear(send.conversation, response.body.text);
      try {
        if (request) await answers.closed({ request, response, closing, userJustActed });
      } finally {
        observer.note({ type: "ended", id });
      }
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

  observer.listen((_, fact) => {
    if (fact.type !== "acted" || fact.action !== "stop") return;
    answers.flush?.();
    void queue(async () => {
      const send = book.latest;
      if (send)
        book.stopPressed(
          send,
          observer.state.traffic.requests.some(({ sendId }) => sendId === send.id),
        );
    });
  }, signal);

  signal.addEventListener("abort", () => {
    if (book.latest) book.answered(book.latest.id, undefined, { ending: "stopped", detail: "" });
    for (const { id } of observer.state.traffic.requests) observer.note({ type: "ended", id });
  });
  return answers;
}

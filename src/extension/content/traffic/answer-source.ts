import type { Closing } from "../../../core/adapter/monitored.ts";
import { MAX_RESPONSE_BYTES } from "../../../core/adapter/watch.ts";
import type { WireResponse } from "../../../core/adapter/wire.ts";
import { isStreaming, type SeenRequest } from "../../../core/attribution/requests.ts";
import { notice } from "../../../core/i18n/notice.ts";
import type { Serial } from "../../../core/lib/serial.ts";
import type { Observer } from "../observer.ts";
import type { Reader } from "./reader.ts";
import type { SendBook } from "./send-book.ts";

export const TOO_LARGE = notice("pageCheckTooLarge", MAX_RESPONSE_BYTES / 2 ** 20);

export interface Closed {
  request: SeenRequest;
  response: WireResponse;
  closing: Closing;
  /** The user had just pressed one of the site's controls. */
  userJustActed: boolean;
}

/** Finds the one answer to each send, or says why there is none. All but `chunk` and `flush` run in the queue. */
export interface AnswerSource {
  expect(sendId: string): void;
  chunk(response: WireResponse): void;
  /** Queues the chunks held back so far, ahead of whatever is queued next. */
  flush?(): void;
  closed(closed: Closed): Promise<void>;
}

export interface AnswerParts {
  reader: Reader;
  book: SendBook;
  observer: Observer;
  queue: Serial;
  siteIsBusy(): boolean;
  /** Makes a send of a request that the adapter did not recognise, once its response has shown what it was. */
  infer(requestId: string): string | undefined;
}

/** One timer for the latest send: calls `lapse` once nothing has shown life for a while. */
export class Patience {
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #parts: AnswerParts;

  constructor(parts: AnswerParts) {
    this.#parts = parts;
  }

  wait(sendId: string, ms: number, lapse = (): void => this.#parts.book.unreadable(sendId)): void {
    const { book, observer, queue, siteIsBusy } = this.#parts;
    if (book.latest?.id !== sendId) return;
    clearTimeout(this.#timer);
    const look = async (): Promise<void> => {
      const send = book.latest;
      if (send?.id !== sendId || send.stage !== "waiting") return;
      if (isStreaming(observer.state.traffic, send) || siteIsBusy()) this.wait(sendId, ms, lapse);
      else lapse();
    };
    this.#timer = setTimeout(() => void queue(look), ms);
  }
}

import type { Closing } from "../../../core/adapter/monitored.ts";
import { MAX_RESPONSE_BYTES } from "../../../core/adapter/watch.ts";
import type { WireResponse } from "../../../core/adapter/wire.ts";
import { notice } from "../../../core/i18n/notice.ts";
import type { Serial } from "../../../core/lib/serial.ts";
import type { Conversations } from "../conversations.ts";
import type { Interactions } from "../interactions.ts";
import type { Reader } from "./reader.ts";
import type { SeenRequest } from "./requests.ts";
import type { PendingSend, SendBook } from "./send-book.ts";

export const TOO_LARGE = notice("pageCheckTooLarge", MAX_RESPONSE_BYTES / 2 ** 20);

/** Finds the one answer to each send, or says why there is none. All but `chunk` and `flush` run in the queue. */
export interface AnswerSource {
  expect(send: PendingSend): void;
  chunk(response: WireResponse): void;
  /** Queues the chunks held back so far, ahead of whatever is queued next. */
  flush?(): void;
  closed(seen: SeenRequest, response: WireResponse, closing: Closing): Promise<void>;
}

export interface AnswerParts {
  reader: Reader;
  book: SendBook;
  conversations: Conversations;
  interactions: Interactions;
  queue: Serial;
  /** The send's own response, or a stream that began after it, is still open. */
  isStreaming(send: PendingSend): boolean;
  siteIsBusy(): boolean;
  infer(seen: SeenRequest): void;
}

/** One timer for the latest send: calls `lapse` once nothing has shown life for a while. */
export class Patience {
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #parts: AnswerParts;

  constructor(parts: AnswerParts) {
    this.#parts = parts;
  }

  wait(send: PendingSend, ms: number, lapse = (): void => this.#parts.book.unreadable(send)): void {
    clearTimeout(this.#timer);
    const look = async (): Promise<void> => {
      if (send.state !== "waiting" || send !== this.#parts.book.latest) return;
      if (this.#parts.isStreaming(send) || this.#parts.siteIsBusy()) this.wait(send, ms, lapse);
      else lapse();
    };
    this.#timer = setTimeout(() => void this.#parts.queue(look), ms);
  }
}

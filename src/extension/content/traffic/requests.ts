import { carriesText } from "../../../core/adapter/evidence.ts";
import type { RequestOutput, Rewrite, WireRequest } from "../../../core/adapter/wire.ts";
import { notice, noticeOf } from "../../../core/i18n/notice.ts";
import { tellMonitor } from "../../messages/monitor-line.ts";
import type { Addition, Additions } from "../additions.ts";
import type { Gesture, Gestures } from "../composer/gestures.ts";
import type { Conversations, OpenConversation } from "../conversations.ts";
import type { Interactions } from "../interactions.ts";
import type { SelfCheck } from "../self-check.ts";
import type { Reader } from "./reader.ts";
import type { PendingSend, SendBook } from "./send-book.ts";

/** The hook has 1 s of computing. The rest allows for starting the background and the sandbox. */
const HOLD_MS = 4000;

/** Scripts return null when there is nothing to inject, so they get this when we only ask what a request is. */
const PROBE: Addition = { text: "…", mode: "system", told: null, resultId: null };

/** A request that may be a send, or may bring an answer. */
export interface SeenRequest {
  at: number;
  path: string;
  conversation: OpenConversation;
  /** The unclaimed press of Send that came before it. */
  gesture: Gesture | null;
  /** It followed some other click, as Regenerate does. */
  afterClick: boolean;
  send: PendingSend | null;
  streaming: boolean;
}

export interface RequestParts {
  reader: Reader;
  book: SendBook;
  gestures: Gestures;
  additions: Additions;
  conversations: Conversations;
  interactions: Interactions;
  check: SelfCheck;
  /** The script names its traffic, and says which requests are sends. */
  declared: boolean;
}

/** Tells sends from other requests, and has the adapter put our text into them. */
export class Requests {
  readonly #parts: RequestParts;
  /** The script has shown that it knows a send when it sees one, so what it passes over is none. */
  #knowsSends = false;
  #inferred: SeenRequest | null = null;

  constructor(parts: RequestParts) {
    this.#parts = parts;
  }

  describe(url: string): SeenRequest {
    const { gestures, conversations, interactions, book } = this.#parts;
    conversations.sync();
    return {
      at: performance.now(),
      path: url.replace(/[?#].*/s, ""),
      conversation: conversations.current,
      gesture: gestures.open(),
      afterClick: interactions.justActedAfter(Math.max(book.latest?.at ?? 0, conversations.enteredAt)),
      send: null,
      streaming: false,
    };
  }

  /** `hold` must be known at once, since the monitor is waiting in the same call. `examine` is for the queue. */
  arrive(
    id: string,
    request: WireRequest,
    rewritable: boolean,
  ): { seen: SeenRequest; hold: boolean; examine(): Promise<void> } {
    const { additions, conversations } = this.#parts;
    const seen = this.describe(request.url);
    const { gesture } = seen;
    const mayAdd = rewritable && !additions.composerOnly && !gesture?.added;
    const hold = mayAdd && (conversations.loading !== null || this.#wanted(gesture) !== null);

    let held = hold;
    const release = (rewrite: Rewrite | null): boolean => {
      const inTime = held;
      held = false;
      clearTimeout(deadline);
      if (inTime) tellMonitor({ type: "release", id, rewrite });
      return inTime;
    };
    const deadline = hold ? setTimeout(release, HOLD_MS, null) : undefined;
    return { seen, hold, examine: () => this.#examine(seen, request, hold ? release : null) };
  }

  /** Makes a send of a request that the adapter did not recognise, once its response has shown what it was. */
  infer(seen: SeenRequest): void {
    this.#inferred = seen;
    const gesture = seen.gesture?.claimed ? null : seen.gesture;
    const departure = {
      recognised: false,
      gesture,
      added: null,
      wanted: this.#wanted(gesture),
      userText: null,
    };
    seen.send = this.#parts.book.departed({ ...departure, conversation: seen.conversation });
  }

  #wanted(gesture: Gesture | null): Addition | null {
    const earlier = this.#parts.book.latest;
    const pressed = gesture ?? (earlier?.state === "waiting" && !earlier.recognised ? earlier.gesture : null);
    return pressed?.added ? null : this.#parts.additions.next(Boolean(pressed?.resultId));
  }

  async #examine(
    seen: SeenRequest,
    request: WireRequest,
    release: ((rewrite: Rewrite | null) => boolean) | null,
  ): Promise<void> {
    const { conversations, book, check } = this.#parts;
    await conversations.loading;
    const gesture = seen.gesture?.claimed ? null : seen.gesture;
    const wanted = this.#wanted(gesture);
    const offered = release && wanted;
    const output = await this.#transform(request, offered ?? PROBE);
    const rewrite = offered && output?.rewrite ? output.rewrite : null;
    const inTime = release?.(rewrite) ?? false;
    if (rewrite && !inTime) check.fail("injection", notice("pageCheckLate", HOLD_MS / 1000));

    if (output?.isSend) {
      this.#knowsSends = true;
      const added = rewrite && inTime ? wanted : null;
      const { conversation } = seen;
      seen.send = book.departed({
        conversation,
        recognised: true,
        gesture,
        added,
        wanted,
        userText: output.userText,
      });
      // What was taken for this send a moment ago was only a request for its title, or the like.
      if (this.#inferred?.send === seen.send) this.#inferred.send = null;
    } else if (gesture && !(output && this.#knowsSends) && carriesText(request, gesture.text)) {
      this.infer(seen);
    }
  }

  async #transform(request: WireRequest, { text, mode }: Addition): Promise<RequestOutput | null> {
    const { reader, check, declared, gestures, book } = this.#parts;
    // A script written before sockets could be rewritten expects only HTTP requests with a body.
    if (!declared && (request.source === "websocket" || request.body.text === "")) return null;
    try {
      return await reader.transform({ request, injectionText: text, injectionMode: mode });
    } catch (error) {
      // A script that is shown all traffic may well trip over some that has nothing to do with the chat.
      if (declared || gestures.open() || !book.latest) check.fail("injection", noticeOf(error));
      return null;
    }
  }
}

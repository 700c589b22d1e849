import { carriesText } from "../../../core/adapter/evidence.ts";
import type { Damage } from "../../../core/adapter/sent-text.ts";
import type { RequestOutput, Rewrite, WireRequest } from "../../../core/adapter/wire.ts";
import { conversationFor, followsClick, requestById } from "../../../core/attribution/attribution.ts";
import type { Addition } from "../../../core/attribution/facts.ts";
import {
  inferredBefore,
  mayReplaceHistory,
  openPress,
  pressOf,
  repeatedBy,
} from "../../../core/attribution/requests.ts";
import { notice, noticeOf } from "../../../core/i18n/notice.ts";
import { tellMonitor } from "../../messages/monitor-line.ts";
import type { Additions } from "../additions.ts";
import { ask } from "../background.ts";
import type { Conversations } from "../conversations.ts";
import type { Loop } from "../loop.ts";
import type { Observer } from "../observer.ts";
import type { SelfCheck } from "../self-check.ts";
import type { Reader } from "./reader.ts";
import type { SendBook } from "./send-book.ts";

/** The hook has 1 s of computing. The rest allows for starting the background and the sandbox. */
const HOLD_MS = 4000;

/** Scripts return null when there is nothing to inject, so they get this when we only ask what a request is. */
const PROBE: Addition = { text: "…", mode: "system", told: null, resultId: null, notes: [] };

export interface RequestParts {
  reader: Reader;
  book: SendBook;
  observer: Observer;
  additions: Additions;
  conversations: Conversations;
  check: SelfCheck;
  loop: Loop;
  /** The script names its traffic, and says which requests are sends. */
  declared: boolean;
}

type Release = (rewrite: Rewrite | null) => boolean;

export function pathOf(url: string): string {
  return url.replace(/[?#].*/s, "");
}

/** Asks the adapter what each request is, and has it put our text into the sends. */
export class Requests {
  readonly #parts: RequestParts;
  /** The script has shown that it knows a send when it sees one, so what it passes over is none. */
  #knowsSends = false;

  constructor(parts: RequestParts) {
    this.#parts = parts;
  }

  /** `hold` must be known at once, since the monitor is waiting in the same call. `examine` is for the queue. */
  arrive(
    id: string,
    request: WireRequest,
    rewritable: boolean,
  ): { hold: boolean; examine(): Promise<string | undefined> } {
    const { observer, additions, conversations } = this.#parts;
    observer.look();
    const press = openPress(observer.state.traffic, performance.now());
    const carriesPress = press !== null && press.text.trim() !== "" && carriesText(request, press.text);
    observer.note({ type: "requested", id, path: pathOf(request.url), carriesPress });
    const mayAdd = rewritable && !additions.composerOnly && !press?.added;
    const hold = mayAdd && (conversations.loading !== null || this.#wanted(id) !== null);

    let held = hold;
    const release: Release = (rewrite) => {
      const inTime = held;
      held = false;
      clearTimeout(deadline);
      if (inTime) tellMonitor({ type: "release", id, rewrite });
      return inTime;
    };
    const deadline = hold ? setTimeout(release, HOLD_MS, null) : undefined;
    const examine = (): Promise<string | undefined> =>
      this.#examine(id, request, hold ? release : null, carriesPress).finally(() => release(null));
    return { hold, examine };
  }

  infer(requestId: string): string | undefined {
    const wanted = this.#wanted(requestId);
    return this.#parts.book.departed({ requestId, recognised: false, added: null, wanted, userText: null })
      ?.id;
  }

  #wanted(id: string, hasResult = false): Addition | null {
    const { observer, additions, declared } = this.#parts;
    const { state } = observer;
    const { traffic } = state;
    const request = requestById(state, id);
    if (!request) return null;
    const press = pressOf(traffic, request) ?? inferredBefore(traffic, request)?.press;
    if (press?.added) return null;
    // Where every request is shown to the script, most are no messages, and must not be held for this.
    const plausible =
      declared || press || traffic.sendPaths.includes(request.path) || followsClick(state, request);
    return additions.for({
      conversation: conversationFor(state, request),
      takesResult: !hasResult && !press?.resultId && !repeatedBy(traffic, request),
      replacesHistory: Boolean(plausible) && mayReplaceHistory(traffic, request),
    });
  }

  /** Gives the id of the send, if the request is one. */
  async #examine(
    id: string,
    request: WireRequest,
    release: Release | null,
    carriesPress: boolean,
  ): Promise<string | undefined> {
    const { conversations, additions, book, check } = this.#parts;
    await conversations.loading;
    let wanted = this.#wanted(id);
    let output = await this.#transform(request, (release && wanted) ?? PROBE);
    if (wanted?.resultId && output?.userText && additions.resultIn(output.userText)) {
      wanted = this.#wanted(id, true);
      output = await this.#transform(request, wanted ?? PROBE, true);
    }
    const rewrite = release && wanted && output?.rewrite ? output.rewrite : null;
    const inTime = release?.(rewrite) ?? false;
    if (rewrite && !inTime) check.fail("injection", notice("pageCheckLate", HOLD_MS / 1000));

    if (!output?.isSend)
      return carriesPress && !(output && this.#knowsSends) && this.#isUnclaimed(id)
        ? this.#checked(this.infer(id), null, request)
        : undefined;
    this.#knowsSends = true;
    const added = rewrite && inTime ? wanted : null;
    const send = book.departed({ requestId: id, recognised: true, added, wanted, userText: output.userText });
    if (send) conversations.hear(send.conversation, `${request.url} ${request.body.text}`);
    return this.#checked(send?.id, output.userText, request);
  }

  /** Editors escape, cut and respace text, so what we put through the composer is compared with what left. */
  #checked(sendId: string | undefined, userText: string | null, request: WireRequest): string | undefined {
    const { book, additions, loop } = this.#parts;
    const send = book.find(sendId);
    const wrote = send?.press && (send.press.byUser ? send.press.added?.text : send.press.text);
    if (!wrote || userText?.includes(wrote)) return sendId;
    const report = (damage: Damage | null): void => {
      if (!damage) return;
      loop.warn(damage.notice);
      additions.addNote(send.conversation, damage.forModel);
    };
    ask("compareSent", { wrote, userText, request }).then(report, () => undefined);
    return sendId;
  }

  #isUnclaimed(id: string): boolean {
    const { state } = this.#parts.observer;
    const request = requestById(state, id);
    return request !== undefined && pressOf(state.traffic, request) !== null;
  }

  async #transform(
    request: WireRequest,
    { text, mode }: Addition,
    again = false,
  ): Promise<RequestOutput | null> {
    const { reader, check, declared, observer, book } = this.#parts;
    // A script written before sockets could be rewritten expects only HTTP requests with a body.
    if (!declared && (request.source === "websocket" || request.body.text === "")) return null;
    try {
      return await reader.transform({ request, injectionText: text, injectionMode: mode }, again);
    } catch (error) {
      // A script that is shown all traffic may well trip over some that has nothing to do with the chat.
      const matters = declared || openPress(observer.state.traffic, performance.now()) || !book.latest;
      if (matters) check.fail("injection", noticeOf(error));
      return null;
    }
  }
}

import { carriesText, isStream } from "../../../core/adapter/evidence.ts";
import type { FromMonitor } from "../../../core/adapter/monitored.ts";
import type { Recording } from "../../../core/adapter/sample/recording.ts";
import { outermost } from "../../../core/adapter/snapshot/take.ts";
import { EMPTY_STATE, type Snapshot, type WireRequest } from "../../../core/adapter/wire.ts";
import { fromBase64 } from "../../../core/lib/base64.ts";
import { readText } from "../composer/editors.ts";
import { looksLikeStop } from "../composer/press.ts";
import { likeliestComposer } from "../learn/fields.ts";
import { Moments } from "../learn/moments.ts";
import { copyComposer, watchForBubbles, wholePage } from "./markup.ts";

const QUIET_MS = 2000;
/** An open stream may be a channel that never closes, or an answer that is pausing to think. */
const STREAM_QUIET_MS = 10_000;
/** Nothing that could be an answer has been drawn yet. */
const UNANSWERED_MS = 30_000;
/** More than a name, a time and a word such as "Thinking". */
const ANSWER_CHARACTERS = 40;
const HEARTBEAT_CHARACTERS = 64;
const LONGEST_MS = 300_000;
const MOST_CHARACTERS = 8_000_000;

function asText(request: WireRequest): WireRequest {
  const { text, base64 = "" } = request.body;
  return { ...request, body: { text: text + new TextDecoder().decode(fromBase64(base64)) } };
}

export interface Press {
  composer: HTMLElement;
  button: Element | undefined;
  sendKey: Recording["sendKey"];
}

/** All that follows one press of Send. */
export class RecordedTurn {
  readonly message: string;
  readonly #press: Press;
  readonly #startUrl = location.href;
  readonly #watching = new AbortController();
  readonly #moments: Moments;
  readonly #state: string;
  readonly #composerCopy: Snapshot;
  readonly #bubbles = watchForBubbles();
  readonly #events: Recording["events"] = [];
  readonly #open = new Map<string, "waiting" | "streaming">();
  readonly #startedAt = performance.now();
  #activeAt = this.#startedAt;
  #size = 0;
  #drawnLength = 0;
  #wasAnswered = false;
  #sent = false;

  constructor(press: Press, state = EMPTY_STATE) {
    this.#press = press;
    this.#state = state;
    this.message = readText(press.composer);
    this.#composerCopy = copyComposer(press.composer, press.button);
    this.#moments = new Moments(
      () => this.#composer(),
      () => this.wasSent(),
      this.#watching.signal,
    );
  }

  /** A new chat's composer often gives way to another with the first message. */
  #composer(): HTMLElement {
    const { composer } = this.#press;
    return composer.isConnected ? composer : (likeliestComposer(wholePage()) ?? composer);
  }

  /** A press may be of some other button, or an Enter that only breaks the line. */
  wasSent(): boolean {
    const { composer } = this.#press;
    this.#sent ||= !composer.isConnected || readText(composer).trim() === "";
    return this.#sent;
  }

  note(event: FromMonitor, watched: boolean): void {
    this.#size += JSON.stringify(event).length;
    if (this.#size > MOST_CHARACTERS) return;
    this.#events.push({ watched, event });
    if (event.type === "request") {
      const carries = carriesText(asText(event.request), this.message);
      // Any other request may be a long poll, which stays silent until the next turn.
      if (event.request.source !== "websocket") this.#open.set(event.id, carries ? "waiting" : "streaming");
      this.#sent ||= watched && carries;
    } else if (event.type === "chunk") {
      const { text, base64 } = event.response.body;
      this.#open.set(event.id, "streaming");
      if ((base64 ?? text).length > HEARTBEAT_CHARACTERS) this.#activeAt = performance.now();
    } else if (event.type === "closed") {
      this.#wasAnswered ||= isStream(event.response.headers["content-type"] ?? "");
      this.#open.delete(event.id);
    }
  }

  /** The requests have ended, and the page has stopped writing. Meant to be polled. */
  isOver(answering: boolean): boolean {
    const now = performance.now();
    const waiting = [...this.#open.values()].includes("waiting");
    const drawn = this.#bubbles.drawn(this.#composer());
    const length = outermost(drawn).reduce((sum, { textContent }) => sum + (textContent?.length ?? 0), 0);
    const showsStop = drawn.some(
      (element) => element.matches("button") && looksLikeStop(element) && element.checkVisibility(),
    );
    if (!this.wasSent() || answering || waiting || showsStop || length !== this.#drawnLength)
      this.#activeAt = now;
    this.#drawnLength = length;
    const isAnswered = this.#wasAnswered || length > this.message.length + ANSWER_CHARACTERS;
    const quietMs = !isAnswered ? UNANSWERED_MS : this.#open.size > 0 ? STREAM_QUIET_MS : QUIET_MS;
    return now - this.#activeAt > quietMs || (this.#sent && now - this.#startedAt > LONGEST_MS);
  }

  abandon(): void {
    this.#watching.abort();
  }

  take(): Omit<Recording, "url" | "adapter" | "stored"> {
    const composer = this.#composer();
    this.abandon();
    return {
      startUrl: this.#startUrl,
      message: this.message,
      state: this.#state,
      events: this.#events,
      bubbles: this.#bubbles.copy(this.message, composer),
      composer: this.#composerCopy,
      sendKey: this.#press.sendKey,
      busy: this.#moments.chosen(),
      idle: copyComposer(composer),
    };
  }
}

import { carriesText } from "../../../core/adapter/evidence.ts";
import type { FromMonitor } from "../../../core/adapter/monitored.ts";
import type { Recording } from "../../../core/adapter/sample/recording.ts";
import { EMPTY_STATE, type Snapshot, type WireRequest } from "../../../core/adapter/wire.ts";
import { fromBase64 } from "../../../core/lib/base64.ts";
import { readText } from "../composer/editors.ts";
import { copyComposer, watchForBubbles } from "./markup.ts";

const QUIET_MS = 2000;
/** An open stream may be a channel that never closes, or an answer that is pausing to think. */
const STREAM_QUIET_MS = 10_000;
const HEARTBEAT_CHARACTERS = 64;
const LONGEST_MS = 300_000;
const MOST_CHARACTERS = 8_000_000;

function asText(request: WireRequest): WireRequest {
  const { text, base64 = "" } = request.body;
  return { ...request, body: { text: text + new TextDecoder().decode(fromBase64(base64)) } };
}

/** All that follows one press of Send. */
export class RecordedTurn {
  readonly message: string;
  readonly #composer: HTMLElement;
  readonly #state: string;
  readonly #composerCopy: Snapshot;
  readonly #copyBubbles = watchForBubbles();
  readonly #events: Recording["events"] = [];
  readonly #open = new Map<string, "waiting" | "streaming">();
  readonly #startedAt = performance.now();
  #activeAt = this.#startedAt;
  #size = 0;
  #pageLength = 0;
  #sent = false;

  constructor(composer: HTMLElement, button: Element | undefined, state = EMPTY_STATE) {
    this.#state = state;
    this.message = readText(composer);
    this.#composer = composer;
    this.#composerCopy = copyComposer(composer, button);
  }

  /** A press may be of some other button, or an Enter that only breaks the line. */
  wasSent(): boolean {
    this.#sent ||= !this.#composer.isConnected || readText(this.#composer).trim() === "";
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
    } else if (event.type === "closed") this.#open.delete(event.id);
  }

  /** The requests have ended, and the page has stopped writing. Meant to be polled. */
  isOver(answering: boolean): boolean {
    const now = performance.now();
    const waiting = [...this.#open.values()].includes("waiting");
    const quietMs = this.#open.size > 0 ? STREAM_QUIET_MS : QUIET_MS;
    const pageLength = document.body.textContent?.length ?? 0;
    if (!this.wasSent() || answering || waiting || pageLength !== this.#pageLength) this.#activeAt = now;
    this.#pageLength = pageLength;
    return now - this.#activeAt > quietMs || (this.#sent && now - this.#startedAt > LONGEST_MS);
  }

  take(): Pick<Recording, "message" | "state" | "events" | "bubbles" | "composer"> {
    return {
      message: this.message,
      state: this.#state,
      events: this.#events,
      bubbles: this.#copyBubbles(this.message, this.#composer),
      composer: this.#composerCopy,
    };
  }
}

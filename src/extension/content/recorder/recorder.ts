import type { AdapterMeta } from "../../../core/adapter/contract.ts";
import type { Recording } from "../../../core/adapter/sample/recording.ts";
import { type Notice, noticeOf } from "../../../core/i18n/notice.ts";
import { hearMonitor, tellMonitor } from "../../messages/monitor-line.ts";
import { ask, tell } from "../background.ts";
import { readText } from "../composer/editors.ts";
import { focusedElement, isWritable } from "../learn/fields.ts";
import { isOurs } from "../page.ts";
import { pressedControl } from "./markup.ts";
import { RecordedTurn } from "./turn.ts";

const POLL_MS = 400;
const LONGEST_STORED_VALUE = 20_000;

export interface RecorderParts {
  meta(): AdapterMeta | null;
  catchUp(): void;
  adapterState(): string | undefined;
  isAnswering(): boolean;
  /** While a site is learned, the monitor goes on following all traffic. */
  isLearning?(): boolean;
}

/** Gives the text of the sample's file, if one is wanted. */
type Use = (recording: Recording) => Promise<string | null>;

function sendKeyOf(event: Event): Recording["sendKey"] {
  if (!(event instanceof KeyboardEvent)) return null;
  return event.ctrlKey ? "Ctrl+Enter" : event.metaKey ? "Meta+Enter" : "Enter";
}

function storedValues(): [string, string][] {
  try {
    const cookies = document.cookie.split("; ").map((cookie) => cookie.split(/=(.*)/s));
    const all = [...cookies, ...Object.entries(localStorage), ...Object.entries(sessionStorage)];
    return all.map(([name = "", value = ""]) => [name, value.slice(0, LONGEST_STORED_VALUE)]);
  } catch {
    // The user has forbidden the site to store anything.
    return [];
  }
}

/** Records the next turn. It asks the adapter nothing, since a sample is wanted when the adapter is broken. */
export class Recorder {
  /** The text of the latest sample's file. */
  sample: string | null = null;
  /** Why the latest recording gave no sample. */
  problem: Notice | null = null;
  #listening: AbortController | null = null;
  #turn: RecordedTurn | null = null;
  #composer: HTMLElement | null = null;
  readonly #parts: RecorderParts;
  readonly #use: Use;

  constructor(parts: RecorderParts, use: Use = (recording) => ask("makeSample", recording)) {
    this.#parts = parts;
    this.#use = use;
  }

  get recording(): boolean {
    return this.#listening !== null;
  }

  get hasBegun(): boolean {
    return this.#turn !== null;
  }

  start(): void {
    this.cancel();
    this.problem = null;
    this.#parts.catchUp();
    this.#listening = new AbortController();
    const { signal } = this.#listening;
    const options = { capture: true, signal };
    const follow = (target: EventTarget | null | undefined): void => {
      if (isWritable(target)) this.#composer = target;
    };
    follow(focusedElement());
    for (const name of ["focusin", "input"])
      window.addEventListener(name, (event) => follow(event.composedPath()[0]), options);
    window.addEventListener("keydown", (event) => event.key === "Enter" && this.#pressed(event), options);
    // Some buttons act as they go down, and the composer is empty by the click.
    for (const name of ["pointerdown", "click"])
      window.addEventListener(name, (event) => this.#pressed(event), options);
    hearMonitor(
      "from-monitor",
      (event) => void this.#turn?.note(event, Boolean(this.#parts.meta()?.watch)),
      signal,
    );
    hearMonitor("to-recorder", (event) => void this.#turn?.note(event, false), signal);

    const poll = setInterval(() => this.#turn?.isOver(this.#parts.isAnswering()) && this.finish(), POLL_MS);
    signal.addEventListener("abort", () => clearInterval(poll));
    tellMonitor({ type: "record", recording: true });
  }

  async finish(): Promise<void> {
    const listening = this.#listening;
    const turn = this.#turn?.take();
    if (!turn) return this.cancel();
    this.#turn = null;
    listening?.abort();
    const meta = this.#parts.meta();
    const adapter = meta && `${meta.adapterName} ${meta.adapterVersion ?? ""}`.trim();
    const recording = { ...turn, url: location.href, adapter, stored: storedValues() };
    this.sample = await this.#use(recording).catch((error: unknown) => {
      this.problem = noticeOf(error);
      return null;
    });
    if (this.#listening === listening) this.cancel();
    tell("reportChanged", null);
  }

  cancel(): void {
    this.#listening?.abort();
    this.#listening = null;
    this.#turn?.abandon();
    this.#turn = null;
    tellMonitor({ type: "record", recording: this.#parts.isLearning?.() ?? false });
  }

  #pressed(event: Event): void {
    const composer = this.#composer;
    const path = event.composedPath();
    const inComposer = composer !== null && path.includes(composer);
    if (!composer || readText(composer).trim() === "" || path.some(isOurs)) return;
    if (inComposer !== (event.type === "keydown")) return;
    // A site may answer Enter by clicking its own button.
    if (!event.isTrusted && this.#turn?.message === readText(composer)) return;
    if (!this.#turn?.wasSent()) {
      const press = {
        composer,
        button: inComposer ? undefined : pressedControl(event),
        sendKey: sendKeyOf(event),
      };
      this.#turn?.abandon();
      this.#turn = new RecordedTurn(press, this.#parts.adapterState());
    }
    // The next message ends the turn. A person who merely clicks about with a draft does not.
    else if (inComposer || !event.isTrusted) void this.finish();
  }
}

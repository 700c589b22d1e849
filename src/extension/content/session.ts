import type { AdapterMeta } from "../../core/adapter/contract.ts";
import { readsPage } from "../../core/adapter/page-turn.ts";
import { Inspector } from "../../core/adapter/snapshot/inspector.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import { mayHoldMarker } from "../../core/protocol/markers.ts";
import type { DeliveryFailure, Pause } from "../../core/turn/state.ts";
import type { Additions } from "./additions.ts";
import { remoteHooks, tell } from "./background.ts";
import { BubbleWatcher } from "./bubbles/watcher.ts";
import { Composer } from "./composer/composer.ts";
import { Courier } from "./composer/courier.ts";
import type { Outgoing } from "./composer/deliver.ts";
import { Gestures } from "./composer/gestures.ts";
import { click } from "./composer/press.ts";
import type { Conversations } from "./conversations.ts";
import { readAnswersFromPage, watchForMisfits } from "./learn/load.ts";
import type { Loop } from "./loop.ts";
import type { Observer } from "./observer.ts";
import { LivePage } from "./page.ts";
import type { SelfCheck } from "./self-check.ts";
import { delay } from "./timing.ts";
import { Reader } from "./traffic/reader.ts";
import { SendBook } from "./traffic/send-book.ts";
import { followTraffic } from "./traffic/traffic.ts";
import type { Cards } from "./ui/cards.ts";

/** The background sleeps after 30 s, and a page may draw its answer some time after the stream has ended. */
const WARM_MS = 10_000;
const DRAWN_MS = 3000;

export interface SessionParts {
  isActive(): boolean;
  mayBeFramed(): boolean;
  loop: Loop;
  cards: Cards;
  check: SelfCheck;
  additions: Additions;
  conversations: Conversations;
  observer: Observer;
  answered(text: string, ending: "finished" | Pause): void;
}

export interface Session {
  page: LivePage;
  composer: Composer;
  /** The page has loaded, and the composer has been looked for. */
  ready: Promise<void>;
  deliver(outgoing: Outgoing): Promise<DeliveryFailure | "review">;
  /** Takes the files of a result that will not leave now out of the composer, or says that they are still there. */
  withdrawFiles(): void;
  /** Starts the sandbox and finds the composer, so that neither is left to the moment of a send. */
  prepare(): Promise<void>;
  /** Hands the adapter the chunks that were held back between turns, so that its state is up to date. */
  catchUp(): void;
  adapterState(): string;
  end(): void;
}

/** Everything that depends on the adapter's script, and so starts again when the script changes. */
export function startSession(meta: AdapterMeta, parts: SessionParts): Session {
  const { check, additions, observer, isActive } = parts;
  const lifetime = new AbortController();
  const { signal } = lifetime;
  const page = new LivePage(meta.reasoningSelectors ?? []);
  const inspector = new Inspector(remoteHooks, page);
  const composer = new Composer(page, inspector, check, meta.busySelectors ?? []);
  const gestures = new Gestures(observer, composer, additions, check, isActive, signal);
  const warn = (cause: Notice | null): void => parts.loop.warn(cause);
  const courier = new Courier({ page, observer, composer, gestures, additions, check, warn, click }, signal);
  gestures.holdsFile = () => courier.holdsFile();

  const siteIsBusy = (): boolean => composer.isBusy();

  const book = new SendBook({
    ...parts,
    siteIsBusy,
    sharesChannels: meta.watch?.some(({ role }) => role === "channel") ?? true,
    answered(text, ending): void {
      parts.answered(text, ending);
      if (mayHoldMarker(text)) void courier.load();
      if (ending === "finished") void delay(DRAWN_MS, signal).then(() => signal.aborted || bubbles.verify());
    },
  });
  const bubbles = new BubbleWatcher({
    ...parts,
    page,
    inspector,
    signal,
    previews: () => book.previews,
    mutated: () => observer.pageChanged(),
  });
  observer.readPage = () => bubbles.shown();
  const reader = new Reader(remoteHooks);
  const traffic = followTraffic({
    ...parts,
    reader,
    book,
    signal,
    watch: meta.watch,
    siteIsBusy,
  });
  watchForMisfits({ ...parts, page, composer, signal, latestSend: () => book.latest?.id });
  const reading = readsPage(meta) && readAnswersFromPage({ page, composer, inspector, isActive, signal });
  page.onNewRoots = () => bubbles.rescan();

  let warmedAt = Number.NEGATIVE_INFINITY;
  async function prepare(): Promise<void> {
    if (!isActive()) return;
    if (performance.now() - warmedAt > WARM_MS) {
      warmedAt = performance.now();
      tell("warm", Boolean(additions.next(true)?.told));
    }
    await composer.prepare();
  }
  for (const name of ["focusin", "input"])
    window.addEventListener(name, () => void prepare(), { capture: true, signal });
  const ready = Promise.allSettled([page.loaded, reading])
    .then(() => page.discoverRoots())
    .then(prepare);

  return {
    page,
    composer,
    deliver: (outgoing) => courier.deliver(outgoing),
    withdrawFiles: () => courier.withdrawFiles(),
    ready,
    prepare,
    catchUp: () => traffic.flush?.(),
    adapterState: () => reader.state,
    end: () => lifetime.abort(),
  };
}

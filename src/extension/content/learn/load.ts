// All that a page holds of learning until it needs more.
import { readText } from "../composer/editors.ts";
import { onDemand } from "../on-demand.ts";
import { delay } from "../timing.ts";
import type { PageAnswerParts, PageAnswers } from "../traffic/page-answers.ts";
import type { judgeFrames, judgePress, MisfitParts } from "./misfits.ts";

const UNSEEN_MS = 6000;
const DRAWN_MS = 3000;

const script = onDemand<{
  PageAnswers: typeof PageAnswers;
  judgePress: typeof judgePress;
  judgeFrames: typeof judgeFrames;
}>("learn");

export async function readAnswersFromPage(parts: PageAnswerParts): Promise<void> {
  await new (await script.load()).PageAnswers(parts).ready;
}

interface WatchParts extends MisfitParts {
  isActive(): boolean;
  /** The bundled sites have their chat in the page itself, and frames for other things. */
  mayBeFramed(): boolean;
  latestSend(): unknown;
  signal: AbortSignal;
}

export function watchForMisfits(parts: WatchParts): void {
  const { page, composer, isActive, latestSend, signal } = parts;
  let typedIn: EventTarget | undefined;

  async function pressed(event: Event): Promise<void> {
    const [field, sendBefore] = [typedIn, latestSend()];
    const isPress = event.isTrusted && (event.type === "click" || (event as KeyboardEvent).key === "Enter");
    // Beside a composer that the adapter knows, another field is for a search or a chat's name.
    if (!isPress || !isActive() || !(field instanceof HTMLElement) || (composer.element() ?? field) !== field)
      return;
    const text = readText(field).trim();
    if (text) await delay(UNSEEN_MS, signal);
    if (text && !signal.aborted && latestSend() === sendBefore)
      (await script.load()).judgePress(parts, field, text);
  }

  async function lookForFrame(): Promise<void> {
    await delay(DRAWN_MS, signal);
    if (isActive() && parts.mayBeFramed() && !composer.element() && page.queryAll("iframe")[0])
      (await script.load()).judgeFrames(parts);
  }

  const options = { capture: true, signal };
  window.addEventListener("input", (event) => ([typedIn] = event.composedPath()), options);
  for (const name of ["keydown", "click"]) window.addEventListener(name, pressed, options);
  window.addEventListener("blur", lookForFrame, { signal });
  void page.loaded.then(lookForFrame);
}

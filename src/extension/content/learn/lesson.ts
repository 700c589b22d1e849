// The page's part in learning a site. The background decides each stage, and this carries it out.
import { isUnderWay, type LessonView } from "../../../core/adapter/learn/lesson-view.ts";
import { ask, tell } from "../background.ts";
import { readText, writeText } from "../composer/editors.ts";
import type { Loop } from "../loop.ts";
import { wholePage } from "../recorder/markup.ts";
import { Recorder, type RecorderParts } from "../recorder/recorder.ts";
import type { SelfCheck } from "../self-check.ts";
import type { Session } from "../session.ts";
import { delay } from "../timing.ts";
import { likeliestComposer } from "./fields.ts";
import { chatFrameIn } from "./frame.ts";
import { ProvingTurn } from "./proof.ts";

const LOOK_MS = 500;
/** A page that is still starting may empty its composer again. */
const MOST_WRITES = 5;
const LOOKS_BEFORE_FRAME = 5;

export interface LessonParts extends RecorderParts {
  loop: Loop;
  check: SelfCheck;
  session(): Session | null;
  changed(): void;
}

export class Lesson {
  readonly #parts: LessonParts;
  readonly #recorder: Recorder;
  #view: LessonView | null = null;
  #stage = new AbortController();
  #answers: string[] = [];

  constructor(parts: LessonParts) {
    this.#parts = parts;
    // The script under repair may wait for ever for an answer that it cannot read.
    const own = { ...parts, isAnswering: () => false, isLearning: () => isUnderWay(this.#view) };
    this.#recorder = new Recorder(own, (recording) => ask("learnFrom", recording));
  }

  show(view: LessonView | null): void {
    this.#parts.check.lesson = view;
    this.#parts.changed();
    if (view?.id === this.#view?.id) return;
    this.#view = view;
    this.#stage.abort();
    this.#stage = new AbortController();
    this.#recorder.cancel();
    if (view?.stage === "record") void this.#record(view.message, this.#stage.signal);
    else if (view?.stage === "prove") void this.#prove(this.#stage.signal);
  }

  answered(text: string): void {
    if (isUnderWay(this.#view)) this.#answers.push(text);
    // The user has gone on chatting.
    else if (this.#view?.stage === "saved") tell("endLesson", null);
  }

  /** Writes the message for the user to send. They may as well send another, or write it elsewhere. */
  async #record(message: string, signal: AbortSignal): Promise<void> {
    this.#recorder.start();
    const page = wholePage();
    await page.loaded;
    const isWaiting = (): boolean => !signal.aborted && this.#recorder.recording && !this.#recorder.hasBegun;
    for (let [looks, writes] = [0, 0]; writes < MOST_WRITES; looks++) {
      await delay(LOOK_MS, signal);
      if (!isWaiting()) return;
      const composer = likeliestComposer(page);
      if (composer) {
        composer.focus();
        if (readText(composer).trim() !== "") return;
        writes++;
        await writeText(composer, message, []);
        continue;
      }
      const frame = looks % LOOKS_BEFORE_FRAME === LOOKS_BEFORE_FRAME - 1 && chatFrameIn(page);
      if (frame) tell("foundFrame", frame);
    }
  }

  async #prove(signal: AbortSignal): Promise<void> {
    const { loop, check } = this.#parts;
    const session = this.#parts.session();
    const proof = await ask("beginProof", null);
    this.#answers = [];
    check.reset();
    const parts = session && { session, loop, check, signal, answers: this.#answers };
    const outcome =
      parts && proof
        ? await new ProvingTurn(parts, proof).run()
        : { failure: "interrupted" as const, requests: [] };
    if (!signal.aborted) tell("endProof", outcome);
  }
}

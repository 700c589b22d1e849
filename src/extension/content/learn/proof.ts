// Sends the proving message through the script that was learned, and watches it go round the real loop.
import { lettersOf } from "../../../core/lib/letters.ts";
import { findMarkers } from "../../../core/protocol/markers.ts";
import type { Proof, ProofFailure, ProofOutcome } from "../../messages/learn.ts";
import { hearMonitor } from "../../messages/monitor-line.ts";
import { CHECK_STEPS } from "../../messages/tab.ts";
import type { Loop } from "../loop.ts";
import type { SelfCheck } from "../self-check.ts";
import type { Session } from "../session.ts";
import { delay } from "../timing.ts";
import { textOfPage } from "./misfits.ts";

const LOOK_MS = 250;
const ANSWER_MS = 240_000;
const DRAWN_MS = 8000;
const CALM_MS = 2500;
/** The page shows the whole block and has stood still, and the script has still not read it. */
const UNREAD_MS = 20_000;

export interface ProofParts {
  session: Session;
  loop: Loop;
  check: SelfCheck;
  /** The answers that the script has read since the proof began. */
  answers: string[];
  signal: AbortSignal;
}

export class ProvingTurn {
  readonly #parts: ProofParts;
  readonly #proof: Proof;
  /** The value's first word, which no other proof has. */
  readonly #mark: string;
  readonly #turnsBefore: Set<unknown>;
  #page = { length: 0, changedAt: performance.now() };

  constructor(parts: ProofParts, proof: Proof) {
    this.#parts = parts;
    this.#proof = proof;
    this.#mark = lettersOf(proof.value.split(" ")[0] ?? "");
    this.#turnsBefore = new Set(parts.loop.turns);
  }

  async run(): Promise<ProofOutcome> {
    const { loop, session, signal } = this.#parts;
    const requests: string[] = [];
    hearMonitor(
      "from-monitor",
      (event) =>
        void (
          event.type === "request" &&
          event.request.body.text.includes(this.#mark) &&
          requests.push(event.request.body.text)
        ),
      signal,
    );
    const failure = (await this.#send()) ?? (await this.#runBlock()) ?? (await this.#returnResult());
    // Whatever the model goes on to write must not meet the tools that the tab gets back.
    if (!signal.aborted && (failure || loop.state.jobs.length + loop.state.results.length > 0))
      loop.dispatch({ type: "stopped" });
    if (failure)
      await this.#until(
        () => this.#stillFor() > CALM_MS && (failure === "busy" || !session.composer.isBusy()),
        ANSWER_MS,
      );
    for (const { id } of loop.state.results)
      if (this.#turns().some((turn) => turn.id === id)) loop.dispatch({ type: "discarded", resultId: id });
    return { failure, requests };
  }

  async #send(): Promise<ProofFailure | null> {
    const { session, signal } = this.#parts;
    await session.ready;
    if (!(await this.#until(() => !session.composer.isBusy(), DRAWN_MS))) return "busy";
    const sending = new AbortController();
    const outgoing = { text: this.#proof.message, resultId: null, send: true, setDraftAside: true };
    const delivery = session.deliver({ ...outgoing, signal: AbortSignal.any([signal, sending.signal]) });
    const hasLeft = this.#until(() => sending.signal.aborted || this.#turns().length > 0, ANSWER_MS);
    await Promise.race([delivery, hasLeft]);
    sending.abort();
    if (this.#turns().length > 0) return null;
    return this.#timesShown() > 0
      ? "request"
      : this.#parts.check.steps.composer === "ok"
        ? "send"
        : "composer";
  }

  async #runBlock(): Promise<ProofFailure | null> {
    const { loop, answers, session } = this.#parts;
    const isUnread = (): boolean =>
      this.#timesShown() > 1 && this.#stillFor() > UNREAD_MS && !session.composer.isBusy();
    await this.#until(() => answers.length > 0 || this.#failedStep() || isUnread(), ANSWER_MS);
    if (loop.state.pause?.reason === "rate-limited") return "limited";
    const [answer] = answers;
    const failed = this.#failedStep();
    if (failed && failed !== "bubbles") return failed;
    // Our own message holds the block too, so its echo would pass for an answer.
    if (!answer || answer.includes(this.#proof.message.slice(0, 40))) return "answer";
    if (!findMarkers(answer).some(({ kind }) => kind === "codeMode"))
      return this.#timesShown() > 1 ? "answer" : "model";
    await this.#until(() => this.#turns()[0]?.run, DRAWN_MS);
    const record = this.#turns()[0]?.run?.record;
    await this.#until(() => !record || record.endedAt !== null, ANSWER_MS);
    const [block, ...more] = record?.blocks ?? [];
    return block?.status === "done" && block.text.includes(this.#proof.value) && more.length === 0
      ? null
      : "answer";
  }

  async #returnResult(): Promise<ProofFailure | null> {
    const { loop, answers, session } = this.#parts;
    const held = (): string | null | undefined =>
      loop.state.results.find(({ id }) => id === this.#turns()[0]?.id)?.hold;
    await this.#until(() => answers.length > 1 || held() || this.#failedStep(), ANSWER_MS);
    if (loop.state.pause?.reason === "rate-limited") return "limited";
    if (held()) return held() === "busy" ? "busy" : (this.#failedStep() ?? "interrupted");
    const hasCard = (kind: string): boolean =>
      session.page.queryAll(`chat-plus-card[data-kind="${kind}"]`).length > 0;
    const failed = this.#failedStep() ?? (answers[1] ? null : "answer");
    return (
      failed ??
      ((await this.#until(() => hasCard("codeMode") && hasCard("toolResult"), DRAWN_MS)) ? null : "bubbles")
    );
  }

  #turns(): Loop["turns"] {
    return this.#parts.loop.turns.filter((turn) => !this.#turnsBefore.has(turn));
  }

  #failedStep(): ProofFailure | null {
    return CHECK_STEPS.find((step) => typeof this.#parts.check.steps[step] === "object") ?? null;
  }

  #timesShown(): number {
    return textOfPage(this.#parts.session.page).split(this.#mark).length - 1;
  }

  #stillFor(): number {
    const { length } = textOfPage(this.#parts.session.page);
    if (length !== this.#page.length) this.#page = { length, changedAt: performance.now() };
    return performance.now() - this.#page.changedAt;
  }

  async #until(holds: () => unknown, limitMs: number): Promise<boolean> {
    const { signal } = this.#parts;
    for (const end = performance.now() + limitMs; !signal.aborted && performance.now() < end; ) {
      if (holds()) return true;
      await delay(LOOK_MS, signal);
    }
    return false;
  }
}

import { type FileFate, fileNotice } from "../../core/attachments/fates.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import type { Slip } from "../../core/protocol/answer/reading.ts";
import { advance } from "../../core/turn/machine.ts";
import {
  type DeliveryFailure,
  initialTurn,
  type Job,
  type Pause,
  type Result,
  type TurnEffect,
  type TurnEvent,
  type TurnState,
} from "../../core/turn/state.ts";
import type { TabView } from "../messages/tab.ts";
import { tell } from "./background.ts";
import { type RunClient, startRun } from "./run-client.ts";
import { delay } from "./timing.ts";

/** Older cards go back to showing only their code. */
const REMEMBERED_TURNS = 40;

/** One answer, or one press of Run, as the cards show it. */
export interface Turn {
  id: string;
  conversation: string;
  startedAt: number;
  run: RunClient | null;
  pause: Pause | null;
}

export interface DeliveryRequest {
  result: Result;
  send: boolean;
  /** The user asked for it, so a draft may be set aside for the moment. */
  requested: boolean;
  signal: AbortSignal;
}

/** `unseen`: it has no address of its own, and the page shows no message to tell by. */
export type Whereabouts = "addressed" | "adrift" | "unseen";

export interface LoopParts {
  view(): TabView;
  /** Resolves with why the result is still here. Success shows as a `sent` event, which aborts the signal. */
  deliver(request: DeliveryRequest): Promise<DeliveryFailure | "review">;
  /** How a conversation that is not on screen can be found: by its address, or only by its messages. */
  whereabouts(conversation: string): Whereabouts;
  happened(event: TurnEvent): void;
  changed(): void;
}

/** Feeds the turn's state machine, and carries out its effects. */
export class Loop {
  state: TurnState;
  turns: Turn[] = [];
  countdownEndsAt = 0;
  /** Something that went wrong without stopping the loop. It stands until the user next speaks. */
  warning: Notice | null = null;
  /** What the model got wrong last. It stands as long, so that it is seen although the loop has gone on. */
  slip: Slip | null = null;
  readonly #parts: LoopParts;
  #delivery = new AbortController();

  constructor(conversation: string, parts: LoopParts) {
    this.state = initialTurn(conversation);
    this.#parts = parts;
  }

  get running(): RunClient | null {
    return this.#turn(this.state.jobs[0]?.id)?.run ?? null;
  }

  whereabouts(conversation: string): Whereabouts {
    return this.#parts.whereabouts(conversation);
  }

  warn(warning: Notice | null): void {
    this.warning = warning;
    this.#parts.changed();
  }

  /** Tells the user of a result's files that did not go with it, in the pill and on its card. */
  noteFates(resultId: string, fates: FileFate[]): void {
    for (const block of this.#turn(resultId)?.run?.record.blocks ?? []) {
      block.media = block.media.map((media) => ({
        ...media,
        notAttached: fileNotice(fates.filter(({ name }) => name === media.name)) ?? undefined,
      }));
    }
    this.warn(fileNotice(fates) ?? this.warning);
  }

  /** The side panel can undo what a card shows. */
  noteUndone(changeIds: string[]): void {
    for (const { change } of this.turns.flatMap(({ run }) => run?.record.calls ?? []))
      if (change && changeIds.includes(change.id)) change.undone = true;
  }

  dismissSlip(): void {
    this.slip = null;
    this.#parts.changed();
  }

  dispatch(event: TurnEvent): void {
    const before = this.state;
    const { state, effects } = advance(before, event, this.#parts.view().loop);
    this.state = state;
    if (event.type === "sent") this.#openTurn(event.sendId, event.conversation ?? state.conversation);
    if ((event.type === "sent" && event.byUser) || event.type === "navigated")
      [this.warning, this.slip] = [null, null];
    if (event.type === "answered" && event.slip && state !== before) {
      this.slip = event.slip;
      // Only these leave blocks out. Any other would claim a card of the turn before that the page drew late.
      const skipsBlocks = event.slip === "invented-result" || event.slip === "repeated-block";
      if (skipsBlocks) Object.assign(this.#turn(event.sendId) ?? {}, { pause: event.slip });
    }
    const answered = event.type === "answered" && state.pause !== before.pause && this.#turn(event.sendId);
    if (answered) answered.pause = state.pause?.reason ?? null;
    for (const effect of effects) this.#perform(effect, event);
    this.#parts.happened(event);
    this.#parts.changed();
  }

  #turn(id: string | undefined): Turn | undefined {
    return this.turns.findLast((turn) => turn.id === id);
  }

  #openTurn(id: string, conversation: string): Turn {
    const turn = { id, conversation, startedAt: performance.now(), run: null, pause: null };
    const isLive = (other: Turn): boolean => other.run?.record.endedAt === null;
    const firstKept = this.turns.length - REMEMBERED_TURNS;
    this.turns = [...this.turns.filter((other, index) => index >= firstKept || isLive(other)), turn];
    return turn;
  }

  #perform(effect: TurnEffect, cause: TurnEvent): void {
    if (effect.type === "run") this.#run(effect.job);
    else if (effect.type === "abort") this.running?.order({ type: "stop" });
    else if ("resultId" in effect) tell(`${effect.type}Result`, effect.resultId);
    else {
      this.#delivery.abort();
      this.#delivery = new AbortController();
      if (effect.type === "deliver")
        void this.#deliver(effect, cause.type === "send-requested", this.#delivery.signal);
    }
  }

  #run({ id, conversation, blocks, notes }: Job): void {
    const composerLimit = this.#parts.view().meta?.composerLimit ?? null;
    const turn = this.#turn(id) ?? this.#openTurn(id, conversation);
    turn.run = startRun(
      { type: "start", runId: id, conversation, blocks, notes, composerLimit },
      {
        changed: this.#parts.changed,
        ended: (end) => this.dispatch({ type: "run-finished", jobId: id, ...end }),
      },
    );
  }

  async #deliver(
    { stage, result }: Extract<TurnEffect, { type: "deliver" }>,
    requested: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    if (stage === "countdown") {
      const ms = this.#parts.view().loop.delaySeconds * 1000;
      this.countdownEndsAt = performance.now() + ms;
      await delay(ms, signal);
      if (!signal.aborted) this.dispatch({ type: "countdown-elapsed", resultId: result.id });
    } else {
      const hold = await this.#parts.deliver({ result, send: stage === "sending", requested, signal });
      if (!signal.aborted) this.dispatch({ type: "delivery-ended", resultId: result.id, hold });
    }
  }
}

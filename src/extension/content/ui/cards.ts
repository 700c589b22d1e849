import { notice } from "../../../core/i18n/notice.ts";
import { newId } from "../ids.ts";
import type { Loop, Turn } from "../loop.ts";
import { Card, type CardActions, type CardContext, type CardKind } from "./card.ts";
import { PAUSE_REASONS } from "./reasons.ts";

const COMPARED_CHARACTERS = 80;

/** Pages reformat and truncate code, so only the start of its letters and digits is compared. */
function signature(code: string): string {
  return code
    .slice(0, COMPARED_CHARACTERS * 6)
    .replace(/[^\p{L}\p{N}]/gu, "")
    .slice(0, COMPARED_CHARACTERS * 2);
}

function shows(card: Card, code: string): boolean {
  return signature(card.content).includes(signature(code).slice(0, COMPARED_CHARACTERS));
}

/** The cards on the page, and which run each one shows. */
export class Cards {
  readonly #cards = new Set<Card>();
  /** Runs that the user started from a card. */
  readonly #pinned = new WeakMap<Card, string>();
  readonly #loop: Loop;
  readonly #isActive: () => boolean;
  readonly #changed: () => void;
  readonly #actions: CardActions;
  /** The card of the block that is running, if the page has one. */
  runningCard: Card | null = null;

  constructor(loop: Loop, isActive: () => boolean, changed: () => void) {
    this.#loop = loop;
    this.#isActive = isActive;
    this.#changed = changed;
    this.#actions = {
      run: (card, code) => {
        const jobId = newId();
        this.#pinned.set(card, jobId);
        loop.dispatch({ type: "run-requested", jobId, code });
      },
      stop: () => loop.dispatch({ type: "stopped" }),
      toggled: changed,
    };
  }

  create(kind: CardKind): Card {
    const card = new Card(kind, this.#actions);
    this.#cards.add(card);
    this.#changed();
    return card;
  }

  update(card: Card, content: string, complete: boolean): void {
    if (card.content === content && card.complete === complete) return;
    // Regenerate writes a new answer into the same bubble.
    if (card.complete && !complete) card.bornAt = performance.now();
    Object.assign(card, { content, complete });
    this.#changed();
  }

  remove(card: Card): void {
    card.host.remove();
    this.#cards.delete(card);
    this.#changed();
  }

  render(): void {
    const { state } = this.#loop;
    const idle = {
      run: null,
      writing: false,
      pause: null,
      canRun: this.#isActive() && state.jobs.length === 0,
    };
    const known = this.#assign();
    this.runningCard = null;
    for (const card of this.#cards) {
      const context = { ...idle, ...known.get(card) };
      if (context.run?.client.record.blocks[context.run.block]?.status === "running") this.runningCard = card;
      card.render(context);
    }
  }

  /** Worked out afresh each time, newest turn first, since sites replace a bubble's nodes as they please. */
  #assign(): Map<Card, Partial<CardContext>> {
    const { state, turns } = this.#loop;
    const known = new Map<Card, Partial<CardContext>>();
    const codeCards = [...this.#cards].filter(({ kind }) => kind === "codeMode");
    const here = turns.filter(({ conversation }) => conversation === state.conversation);

    for (const turn of here.toReversed()) {
      const free = codeCards.filter((card) => !known.has(card));
      const pinned = free.find((card) => this.#pinned.get(card) === turn.id);
      const fresh = free.filter(({ bornAt }) => bornAt >= turn.startedAt);
      if (turn.run) {
        // The site's Continue completes a block in the bubble of the answer that was cut.
        const before = here[here.indexOf(turn) - 1];
        const cut =
          before?.pause && !before.run
            ? free.filter(({ bornAt, complete }) => complete && bornAt >= before.startedAt)
            : [];
        const isLatest = turn === here.at(-1);
        this.#assignRun(turn, pinned ? [pinned] : fresh, isLatest ? free : cut, isLatest, known);
      }
      // Beside a run, a pause is for the blocks that were left out of it.
      if (turn.pause || (!turn.run && turn === here.at(-1))) {
        const writing = state.sends.some(({ id }) => id === turn.id);
        const next = here[here.indexOf(turn) + 1]?.startedAt ?? Number.POSITIVE_INFINITY;
        if (writing || turn.pause)
          for (const card of fresh)
            if (card.bornAt < next && !known.has(card))
              known.set(
                card,
                turn.run && turn.pause
                  ? { skipped: notice(PAUSE_REASONS[turn.pause]) }
                  : { writing, pause: turn.pause },
              );
      }
    }
    return known;
  }

  /** The latest turn may also take a card whose code cannot be read, or an older one with the same code. */
  #assignRun(
    { run: client, pause }: Turn,
    fresh: Card[],
    older: Card[],
    isLatest: boolean,
    known: Map<Card, Partial<CardContext>>,
  ): void {
    const blocks = [...(client?.record.blocks.entries() ?? [])];
    // Where later blocks were left out, the first cards are those that ran.
    for (const [block, { code }] of pause ? blocks : blocks.reverse()) {
      const unused = (card: Card): boolean => !known.has(card);
      const matching = (card: Card): boolean => unused(card) && shows(card, code);
      const card =
        (pause ? fresh.find(matching) : fresh.findLast(matching)) ??
        (isLatest ? fresh.findLast(unused) : undefined) ??
        older.findLast(matching);
      if (card && client) known.set(card, { run: { client, block } });
    }
  }
}

import { serial } from "../../../../core/lib/serial.ts";
import { namePaths } from "../../../../core/workspace/notices.ts";
import type { Preview, ResultMeta, UndoOutcome } from "../../../../core/workspace/protocol.ts";
import { messageOf } from "../../log.ts";
import { attempt } from "../failure.ts";
import type { Folder } from "../paths/folder.ts";
import type { History } from "./history.ts";
import type { Plan } from "./plan.ts";
import { previewFiles } from "./preview.ts";
import { Conflict, HalfDone, namesOf, takeSteps } from "./steps.ts";
import { PreviewTokens } from "./tokens.ts";

export interface ChangeRequest {
  /** The tool and its arguments. */
  call: string;
  plan(): Promise<Plan>;
  expect?: string;
  signal: AbortSignal;
}

/** One queue for all folders, since one may lie inside another. */
const inTurn = serial();

/** Makes and takes back one folder's changes, one at a time, each worked out against the disk as it is then. */
export class Changes {
  readonly #tokens = new PreviewTokens();

  constructor(
    private readonly folder: Folder,
    readonly history: History,
  ) {}

  preview({ plan: makePlan, call }: ChangeRequest): Promise<Preview> {
    return inTurn(async () => {
      const plan = await makePlan();
      return {
        kind: "change",
        root: this.folder.root,
        token: this.#tokens.issue(plan, call),
        ...previewFiles(plan),
      };
    });
  }

  make({
    plan: makePlan,
    call,
    expect,
    signal,
  }: ChangeRequest): Promise<{ summary: string; meta: ResultMeta }> {
    return inTurn(async () => {
      const plan = await makePlan().catch((error: unknown) => {
        throw expect
          ? new Error(`A file has changed since the user was shown this change. ${messageOf(error)}`)
          : error;
      });
      if (expect && !this.#tokens.holds(expect, plan, call)) {
        const names = namePaths(namesOf(plan.steps)) || "A file";
        throw new Error(
          `${names} changed after the user was shown this change, so nothing was changed. Read it again first.`,
        );
      }
      signal.throwIfAborted();
      const meta = await this.#carryOut(plan);
      if (expect) this.#tokens.spend(expect, plan);
      return { summary: plan.summary, meta };
    });
  }

  undo(ids: string[]): Promise<UndoOutcome> {
    const newestFirst = [...new Set(ids)].sort().reverse();
    return inTurn(async (): Promise<UndoOutcome> => {
      try {
        const ways = await Promise.all(newestFirst.map((id) => this.history.wayBack(id)));
        if (ways.includes(undefined)) return { status: "expired" };
        const steps = ways.flatMap((way) => way ?? []);
        await takeSteps(this.folder, steps);
        for (const id of newestFirst) await this.history.markUndone(id);
        return { status: "undone", paths: namesOf(steps).sort() };
      } catch (error) {
        if (error instanceof Conflict) return { status: "conflict", paths: error.names };
        return { status: "failed", message: messageOf(error) };
      }
    });
  }

  async #carryOut({ steps, wayBack, undoes }: Plan): Promise<ResultMeta> {
    if (undoes) {
      await takeSteps(this.folder, steps);
      await this.history.markUndone(undoes);
      return { undid: undoes };
    }
    if (steps.length === 0) return {};
    // The copy comes first, so that even a change that a crash cuts short can be undone.
    const change = await attempt("keep a copy for undo, so nothing was changed", () =>
      this.history.add(wayBack),
    );
    try {
      await takeSteps(this.folder, steps);
    } catch (error) {
      if (!(error instanceof HalfDone)) await this.history.forget(change);
      throw error;
    }
    return { change };
  }
}

import { namePaths } from "../../../../core/workspace/notices.ts";
import { Plan } from "../changes/plan.ts";
import { Conflict, checkSteps, inspect, namesOf } from "../changes/steps.ts";
import { attempt } from "../failure.ts";
import { changeTool } from "./tool.ts";

const NOT_COMMANDS = "Undo does not cover what commands did.";

export const undo = changeTool({
  name: "undo",
  description: `Take back the last edit, write, move or remove. Call it again for the one before. ${NOT_COMMANDS}`,
  input: {},
  plan: (_, { folder, changes: { history }, secrets }) =>
    attempt("undo", async () => {
      const plan = new Plan(folder);
      plan.undoes = await history.last();
      const steps = plan.undoes && (await history.wayBack(plan.undoes));
      if (!steps) throw new Error(`There is no change left to take back. ${NOT_COMMANDS}`);
      await checkSteps(folder, steps).catch((error: unknown) => {
        if (!(error instanceof Conflict)) throw error;
        throw new Error(`${namePaths(error.names)} changed since, and that later work would be lost.`);
      });
      let hasMoved = false;
      for (const step of steps) {
        // The preview would show it.
        folder.checkRead(step.name, secrets);
        hasMoved ||= "to" in step;
        // What a move has yet to clear away is not lost.
        const before = "to" in step || hasMoved ? null : ((await inspect(folder, step)) ?? null);
        plan.items.push({ step, before });
      }
      plan.facts = plan.undoes ?? "";
      plan.summary = `Undid the last change, to ${namePaths(namesOf(steps).sort())}. ${NOT_COMMANDS}`;
      return plan;
    }),
});

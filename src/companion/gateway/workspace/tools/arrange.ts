import { lstat, readdir } from "node:fs/promises";
import { z } from "zod";
import { isInside } from "../../inside.ts";
import { readEntry } from "../changes/entry.ts";
import { Plan } from "../changes/plan.ts";
import { isTaken } from "../changes/steps.ts";
import { attempt } from "../failure.ts";
import { counted } from "../finding/scope.ts";
import type { Place } from "../paths/folder.ts";
import { changeTool, pathInput } from "./tool.ts";

export const move = changeTool({
  name: "move",
  description: "Move or rename a file or a folder. Folders are made as needed.",
  input: {
    from: pathInput,
    to: pathInput.describe("The whole new path, not the folder to move it into."),
    overwrite: z.boolean().optional().describe("Replace a file that is there."),
  },
  plan: (args, { folder, secrets }) =>
    attempt(`move ${args.from} to ${args.to}`, async () => {
      const from = await folder.toChange(args.from, { secrets, keepLink: true });
      const to = await folder.toChange(args.to, { secrets, keepLink: true });
      const source = await lstat(from.path);
      if (from.path === to.path) throw new Error("Both paths are the same.");
      if (isInside(from.path, to.path) && from.path.length < to.path.length)
        throw new Error("It cannot go inside itself.");

      const plan = new Plan(folder);
      const isOccupied = await isTaken(to.path, from.path);
      if (
        isOccupied ? (await lstat(to.path)).isDirectory() : /[/\\]$/.test(args.to) && !source.isDirectory()
      ) {
        throw new Error(`${to.name} is a folder. Give the whole new path, with the name.`);
      }
      if (isOccupied) {
        if (!args.overwrite)
          throw new Error(`${to.name} exists. Choose another path, or pass overwrite: true.`);
        await plan.put(to, await readEntry(to.path), null);
      }
      await plan.move(from, to);
      if (!source.isDirectory()) plan.facts = `${source.size} ${source.mtimeMs}`;
      plan.summary = `Moved ${from.name} to ${to.name}.`;
      return plan;
    }),
});

/** What a folder holds goes before the folder. */
async function planRemoval(plan: Plan, place: Place, secrets: boolean): Promise<void> {
  const { folder } = plan;
  folder.checkChange(place.name);
  folder.checkRead(place.name, secrets);
  const entry = await readEntry(place.path);
  for (const name of entry?.kind === "folder" ? (await readdir(place.path)).sort() : []) {
    await planRemoval(plan, folder.at(`${place.name}/${name}`), secrets);
  }
  await plan.put(place, entry, null);
}

export const remove = changeTool({
  name: "remove",
  description: "Remove a file, a link or a folder. A copy is kept for undo.",
  input: {
    path: pathInput,
    recursive: z.boolean().optional().describe("Needed for a folder that is not empty."),
  },
  plan: ({ path, recursive }, { folder, secrets }) =>
    attempt(`remove ${path}`, async () => {
      const place = await folder.toChange(path, { secrets, keepLink: true });
      const isFolder = (await lstat(place.path)).isDirectory();
      if (isFolder && !recursive && (await readdir(place.path)).length > 0) {
        throw new Error("It is a folder that is not empty. Pass recursive: true to remove all of it.");
      }
      const plan = new Plan(folder);
      await planRemoval(plan, place, secrets);
      const files = plan.items.filter(({ before }) => before?.kind !== "folder").length;
      plan.summary = isFolder
        ? `Removed ${place.name}/ with ${counted(files, "file")}.`
        : `Removed ${place.name}.`;
      return plan;
    }),
});

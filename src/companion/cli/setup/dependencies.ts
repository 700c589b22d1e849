import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";

/** Only `try` uses these, and they would double the copy. */
const DEMO_ONLY = ["puppeteer-core", "@puppeteer/browsers"];

const names = z
  .record(z.string(), z.unknown())
  .default({})
  .transform((record) => Object.keys(record));

const manifestSchema = z.object({
  dependencies: names,
  optionalDependencies: names,
  peerDependencies: names,
  peerDependenciesMeta: names,
});

/** Where Node looks for a package that `folder` imports, nearest first. */
function slotsFor(name: string, folder: string): string[] {
  const slot = join(folder, "node_modules", name);
  return dirname(folder) === folder ? [slot] : [slot, ...slotsFor(name, dirname(folder))];
}

function importsOf(folder: string): { name: string; needed: boolean }[] {
  const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = manifestSchema.parse(
    JSON.parse(readFileSync(join(folder, "package.json"), "utf8")),
  );
  const peers = peerDependencies.filter((name) => !peerDependenciesMeta.includes(name));
  return [...new Set([...dependencies, ...optionalDependencies, ...peers])].map((name) => ({
    name,
    needed: dependencies.includes(name) && !optionalDependencies.includes(name),
  }));
}

/**
 * The folder of each package that the command needs at run time, by its place in a copy. Package managers
 * hoist, nest and link in their own ways, so each import is followed as Node would.
 */
export function runTimePackages(root: string): Map<string, string> {
  const placed = new Map([[".", realpathSync(root)]]);
  for (const [place, folder] of placed) {
    for (const { name, needed } of importsOf(folder)) {
      if (place === "." && DEMO_ONLY.includes(name)) continue;
      const found = slotsFor(name, folder).find((slot) => existsSync(join(slot, "package.json")));
      if (!found && needed) throw new Error(`The package ${name} is missing. Install Chat Plus again.`);
      if (!found) continue;
      const source = realpathSync(found);
      const seen = slotsFor(name, place).find((slot) => placed.has(slot));
      if (!seen) placed.set(join("node_modules", name), source);
      else if (placed.get(seen) !== source) placed.set(join(place, "node_modules", name), source);
    }
  }
  placed.delete(".");
  return placed;
}

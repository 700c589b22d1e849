import { execFile } from "node:child_process";
import { appendFileSync, cpSync, rmSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { promisify } from "node:util";
import { version } from "../../package.json";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import type { Home } from "./home.ts";

interface CopyOptions {
  /** Added to the command's code, which makes it another version. */
  change: string;
  flags?: string[];
  /** Ahead of this process's PATH. */
  path?: string[];
  /** The built extensions, in place of bare manifests. */
  extensions?: boolean;
}

/** Runs `setup` from a copy of the package that is then deleted, as npx's cache may be. */
export async function setUpFromPackage(
  home: Home,
  { change, flags = [], path = [], extensions }: CopyOptions,
) {
  const built = ["dist/chrome", "dist/firefox"];
  for (const folder of built) home.write(`cache/${folder}/manifest.json`, JSON.stringify({ version }));
  for (const part of ["package.json", "dist/cli", ...(extensions ? built : [])])
    cpSync(packagePath(part), home.at("cache", part), { recursive: true });
  symlinkSync(packagePath("node_modules"), home.at("cache/node_modules"));
  const main = home.at("cache/dist/cli/main.js");
  appendFileSync(main, change);
  const env = { ...process.env, ...home.env, PATH: [...path, process.env.PATH].join(delimiter) };
  await promisify(execFile)(process.execPath, [main, "setup", ...flags], { env, cwd: home.path });
  rmSync(home.at("cache"), { recursive: true });
}

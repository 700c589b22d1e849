// What the npm scripts share. It runs before anything is installed, so it imports only Node.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Runs npm in the project's root. */
export function npm(args, options = {}) {
  // On Windows only a shell can start npm.cmd, so npm's own script is used where npm has named it.
  const script = process.env.npm_execpath;
  const [command, ...first] = script?.endsWith("npm-cli.js") ? [process.execPath, script] : ["npm"];
  const shell = command === "npm" && process.platform === "win32";
  return spawnSync(command, [...first, ...args], { cwd: ROOT, stdio: "inherit", shell, ...options });
}

export function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), "utf8"));
}

/** npm records what it installed, so an install that the user made counts too. */
function isInstalled() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(join(ROOT, record))) return false;
  const installed = readJson(record).packages;
  // On a Node that is too old, npm leaves out the bundler's binary without a word.
  if (!Object.keys(installed).some((path) => path.includes("@rolldown/binding-"))) return false;
  return Object.entries(readJson("package-lock.json").packages).every(
    ([path, { version, optional, devOptional }]) =>
      path === "" || (path in installed ? installed[path].version === version : optional || devOptional),
  );
}

/** Reads ranges of the form "^20.19.0 || >=22.12.0". Nothing is installed yet that reads them all. */
function satisfies(version, range) {
  const rank = (text) =>
    [0, 1, 2].reduce((sum, index) => sum * 1000 + Number(text.split(".")[index] ?? 0), 0);
  return range.split("||").some((part) => {
    const [lowest] = /\d[\d.]*/.exec(part);
    const isOtherMajor = Number.parseInt(lowest, 10) !== Number.parseInt(version, 10);
    return rank(version) >= rank(lowest) && !(part.includes("^") && isOtherMajor);
  });
}

/** A build needs a newer Node than the built command does, and the bundler is the strictest. */
export function checkNodeVersion() {
  const range = readJson("package-lock.json").packages["node_modules/rolldown"].engines.node;
  if (satisfies(process.versions.node, range)) return;
  const wanted = range
    .replace(/\^(\d+)\.(\d+)\.\d+/g, "$1.$2 or a later $1.x")
    .replace(/>=\s*(\d+\.\d+)\.\d+/g, "$1 or later")
    .replaceAll(" ||", ", or");
  fail(
    `Building Chat Plus needs Node ${wanted}. This is ${process.versions.node}. Get a newer one from https://nodejs.org.`,
  );
}

export function installDependencies() {
  checkNodeVersion();
  // A link leads to modules that another checkout owns, and `npm ci` would empty them.
  if (lstatSync(join(ROOT, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink() || isInstalled())
    return;
  console.error("Installing dependencies…");
  const args = ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  if (npm(args, { stdio: ["ignore", 2, 2] }).status !== 0) fail("npm ci failed, for the reason above.");
}

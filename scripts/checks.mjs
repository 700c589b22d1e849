import { fail, installDependencies, npm } from "./bootstrap.mjs";

export const STATIC_CHECKS = { lint: ["run", "lint"], types: ["run", "typecheck"] };

export function vitest(...options) {
  return ["exec", "--", "vitest", "run", ...options, ...process.argv.slice(2)];
}

/** Installs what is missing, and runs npm with each step's arguments. */
export function runChecks(steps) {
  installDependencies();
  const failed = [];
  for (const [name, args] of Object.entries(steps)) {
    const { status, signal } = npm(args);
    if (status !== 0) failed.push(name);
    // After a failed build, the tests would run on an earlier one.
    if (signal || failed.includes("build")) break;
  }
  if (failed.length > 0) fail(`These checks failed: ${failed.join(", ")}.`);
}

// `npm run check`: the checks that need no browser. Arguments go to Vitest.
import { runChecks, STATIC_CHECKS, vitest } from "./checks.mjs";

runChecks({ ...STATIC_CHECKS, tests: vitest("--project", "unit") });

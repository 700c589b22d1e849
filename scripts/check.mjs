// `npm run check`: the checks that need no browser. Arguments go to Vitest.
import { runChecks, STATIC_CHECKS, vitest } from "./checks.mjs";

// These start programs or wait for real limits, and take as long as half of the rest. `npm test` runs them.
const SLOW = "--exclude=tests/unit/**/{host,children,command,limits}.test.ts";

runChecks({ ...STATIC_CHECKS, tests: vitest("--project", "unit", SLOW) });

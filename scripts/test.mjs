// `npm test`: installs what is missing and runs every check. Arguments go to Vitest.
import { runChecks, STATIC_CHECKS, vitest } from "./checks.mjs";

runChecks({ ...STATIC_CHECKS, build: ["run", "build"], tests: vitest() });

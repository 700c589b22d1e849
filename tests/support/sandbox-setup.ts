import which from "which";
import { installWithApt } from "../../src/companion/cli/browser/install.ts";

/** Runs once before any test. The sandbox's tests fail without it, and are never skipped on Linux. */
export function setup() {
  if (process.platform !== "linux" || which.sync("bwrap", { nothrow: true })) return;
  if (!installWithApt("bubblewrap"))
    console.error("The tests of commands need bubblewrap. Install that package.");
}

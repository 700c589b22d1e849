import { ensureBrowser } from "../../src/companion/cli/browser/install.ts";
import { BROWSERS } from "./browser-kinds.ts";

/** Runs once before the browser tests, so that no test's time limit has to cover an installation. */
export async function setup() {
  for (const kind of BROWSERS) await ensureBrowser([kind]);
}

import type { AdapterMeta } from "../contract.ts";
import type { LoadedAdapter } from "../wire.ts";
import type { Outline } from "./outline.ts";

/** Loads a script into a realm of its own for as long as `use` takes. */
export type WithScript = <Value>(
  script: string,
  use: (adapter: LoadedAdapter) => Promise<Value>,
) => Promise<Value>;

/** A script that has loaded, under examination. */
export interface Trial {
  script: string;
  adapter: LoadedAdapter;
  meta: AdapterMeta;
  outline: Outline;
  withScript: WithScript;
}

export const TRIAL_INJECTION = "TrialInstructions";
export const TRIAL_MESSAGE = "TrialMessage";

export function injectsThroughComposer({ capabilities }: AdapterMeta): boolean {
  return capabilities?.requestInjection?.startsWith("dom") ?? false;
}

// Lets a repair put new selectors into a script's own plan, which knows more than learning does, such as uploads.
import type { DomPlanOptions, Helpers } from "../contract.ts";
import { normalizeSelectors } from "./selectors.ts";
import { currentVisit, type Visit } from "./visit.ts";

type Preferred = Parameters<Helpers["plans"]["prefer"]>[0];

const byVisit = new WeakMap<Visit, Preferred[]>();

export function prefer(preferred: Preferred): void {
  byVisit.set(currentVisit(), [...(byVisit.get(currentVisit()) ?? []), preferred]);
}

function ahead<Part extends DomPlanOptions["send"]>(own: Part, preferred: Part): Part {
  const selectors = [preferred?.selectors, own?.selectors].flatMap(normalizeSelectors);
  return preferred ? { ...own, ...preferred, selectors } : own;
}

/** The newest repair is the outermost, so it is called first and has the last word. */
export function withPreferred(options: DomPlanOptions): DomPlanOptions {
  let { input, send } = options;
  for (const preferred of (byVisit.get(currentVisit()) ?? []).toReversed()) {
    input = ahead(input, preferred.input);
    send = ahead(send, preferred.send);
  }
  return { ...options, input, send };
}

import type { DomPlan } from "../contract.ts";
import type { Snapshot } from "../wire.ts";
import { GuestPage } from "./dom.ts";

/** What one call of a hook sees of the page. `document` and the helpers read the current one. */
export interface Visit {
  page: GuestPage;
  lacksButton: DomPlan[];
}

function visitOf(snapshot: Snapshot): Visit {
  return { page: new GuestPage(snapshot), lacksButton: [] };
}

const NO_PAGE: Snapshot = { nodes: [{ parent: -1 }], matches: [], scoped: [], invalid: [] };
let current = visitOf(NO_PAGE);

export function beginVisit(snapshot: Snapshot = NO_PAGE): Visit {
  current = visitOf(snapshot);
  return current;
}

export function currentVisit(): Visit {
  return current;
}

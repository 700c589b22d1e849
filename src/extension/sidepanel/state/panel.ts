import { createContext, useContext } from "react";
import type { Edit } from "../../../core/settings/edits.ts";
import type { CompanionStatus } from "../../messages/companion.ts";
import type { Overview, ServerState } from "../../messages/panel.ts";
import type { WebTab } from "./active-tab.ts";

/** What every view may read. */
export interface Panel extends Overview {
  /** By id, for the enabled servers. */
  serverStates: Map<string, ServerState>;
  companion: CompanionStatus;
  tab: WebTab | null;
  /** For forms, which show a failure themselves and keep what was typed. */
  save(edit: Edit): Promise<void>;
  /** For switches and the like: it shows at once, and a failure puts it back and appears as a toast. */
  change(edit: Edit): void;
  /** Shows a toast if the work fails. */
  attempt(work: Promise<unknown>): void;
}

export const PanelContext = createContext<Panel | null>(null);

export function usePanel(): Panel {
  const panel = useContext(PanelContext);
  if (!panel) throw new Error("usePanel needs a PanelContext.");
  return panel;
}

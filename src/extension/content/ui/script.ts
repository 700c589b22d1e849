import type { HandOver } from "../hand-over.ts";
import { onDemand } from "../on-demand.ts";
import type { CardView } from "./card-view.ts";
import type { PillSheet } from "./pill-sheet.ts";

/**
 * The menu's hand-over, and all that draws but for the pill at rest. It is fetched when a message is sent, or a
 * card is first needed.
 */
export const uiScript = onDemand<{
  CardView: typeof CardView;
  PillSheet: typeof PillSheet;
  HandOver: typeof HandOver;
}>("ui");

import { onDemand } from "../on-demand.ts";
import type { CardView } from "./card-view.ts";
import type { PillSheet } from "./pill-sheet.ts";

/** All that draws, but for the pill at rest. It is fetched when a message is sent, or a card is first needed. */
export const uiScript = onDemand<{ CardView: typeof CardView; PillSheet: typeof PillSheet }>("ui");

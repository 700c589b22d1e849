import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { HandOver } from "../content/hand-over.ts";
import { offerScript } from "../content/on-demand.ts";
import { CardView } from "../content/ui/card-view.ts";
import { PillSheet } from "../content/ui/pill-sheet.ts";

export default defineUnlistedScript({
  globalName: false,
  main: () => offerScript("ui", { CardView, PillSheet, HandOver }),
});

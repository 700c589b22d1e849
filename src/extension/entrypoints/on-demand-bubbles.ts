import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { Decoration } from "../content/bubbles/decoration.ts";
import { applyStyle } from "../content/bubbles/styles.ts";
import { offerScript } from "../content/on-demand.ts";

export default defineUnlistedScript({
  globalName: false,
  main: () => offerScript("bubbles", { Decoration, applyStyle }),
});

import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { offerScript } from "../content/on-demand.ts";
import { openPicker } from "../content/prompts/picker.ts";

export default defineUnlistedScript({
  globalName: false,
  main: () => offerScript("prompts", { openPicker }),
});

import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { offerScript } from "../content/on-demand.ts";
import { Recorder } from "../content/recorder/recorder.ts";

export default defineUnlistedScript({ globalName: false, main: () => offerScript("recorder", { Recorder }) });

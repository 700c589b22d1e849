import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { offerRecorder } from "../content/recorder/load.ts";
import { Recorder } from "../content/recorder/recorder.ts";

export default defineUnlistedScript({ globalName: false, main: () => offerRecorder(Recorder) });

import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startRuntime } from "../content/runtime.ts";

export default defineUnlistedScript({ globalName: false, main: startRuntime });

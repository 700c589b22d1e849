import { defineUnlistedScript } from "wxt/utils/define-unlisted-script";
import { startPageMonitor } from "../page-monitor/start.ts";

export default defineUnlistedScript({ globalName: false, main: startPageMonitor });

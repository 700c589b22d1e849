import type { Script } from "../sandbox/sandbox.ts";
import { WEB_GLOBALS } from "../sandbox/web-globals.ts";
import main from "./guest/main.ts?script";

/** What a realm is opened with, ready for one call of `__run`. */
export const GUEST_SCRIPTS: Script[] = [WEB_GLOBALS, { name: "runtime", source: main }];

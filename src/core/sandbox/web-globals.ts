import base64 from "./polyfills/base64.ts?script";
import clone from "./polyfills/clone.ts?script";
import lazy from "./polyfills/lazy.ts?script";
import locale from "./polyfills/locale.ts?script";
import text from "./polyfills/text.ts?script";
import url from "./polyfills/url.ts?script";
import type { Script } from "./sandbox.ts";

function lazily(names: string[], source: string): string {
  return `__addLazily(...${JSON.stringify([names, source])});`;
}

/** The web's globals that QuickJS lacks and that need no access to anything. Goes first in a realm. */
export const WEB_GLOBALS: Script = {
  name: "runtime",
  source: [
    lazy,
    locale,
    lazily(["URL", "URLSearchParams"], url),
    lazily(["atob", "btoa"], base64),
    lazily(["TextEncoder", "TextDecoder"], text),
    lazily(["structuredClone"], clone),
    "delete globalThis.__addLazily; delete globalThis.__localize;",
  ].join("\n"),
};

import { defineBackground } from "wxt/utils/define-background";
import * as z from "zod";
import { startBackground } from "../background/start.ts";

export default defineBackground(() => {
  // The extension's CSP forbids the eval that zod would otherwise try.
  z.config({ jitless: true });
  startBackground();
});

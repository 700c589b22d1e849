import { browser } from "wxt/browser";
import type { OpenableView, OpenPanel } from "../../messages/open-panel.ts";

/** Call it within the click, with no await before it: Chrome opens the panel only on a gesture. */
export function openPanel(view: OpenableView): void {
  browser.runtime.sendMessage({ openPanel: view } satisfies OpenPanel).catch(() => undefined);
}

import { Check, Copy, type IconNode, X } from "lucide";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { button, h, icon } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";

const CONFIRM_MS = 1500;

/** Pages served over plain HTTP have no `navigator.clipboard`. */
function copyByCommand(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  window.addEventListener("copy", fill, true);
  document.execCommand("copy");
  window.removeEventListener("copy", fill, true);
}

export function copyingButton(testId: string, copy: () => Promise<void>): HTMLElement {
  const label = (shape: IconNode, key: MessageKey): Node[] => [icon(shape), h("span", {}, t(key))];
  async function copyAndTell(): Promise<void> {
    const told = await copy().then(
      () => label(Check, "pageCopied"),
      () => label(X, "pageNotCopied"),
    );
    element.replaceChildren(...told);
    setTimeout(() => element.replaceChildren(...label(Copy, "pageCopy")), CONFIRM_MS);
  }
  const element = button(testId, label(Copy, "pageCopy"), () => void copyAndTell(), "quiet");
  return element;
}

export function copyButton(text: () => string, testId = "copy"): HTMLElement {
  return copyingButton(testId, async () => {
    if (navigator.clipboard) await navigator.clipboard.writeText(text()).catch(() => copyByCommand(text()));
    else copyByCommand(text());
  });
}

import { Check, Copy } from "lucide";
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

export function copyButton(text: () => string): HTMLElement {
  const label = (done: boolean): Node[] => [
    icon(done ? Check : Copy),
    h("span", {}, t(done ? "pageCopied" : "pageCopy")),
  ];
  const element = button(
    "copy",
    label(false),
    () => {
      if (navigator.clipboard) navigator.clipboard.writeText(text()).catch(() => copyByCommand(text()));
      else copyByCommand(text());
      element.replaceChildren(...label(true));
      setTimeout(() => element.replaceChildren(...label(false)), CONFIRM_MS);
    },
    "quiet",
  );
  return element;
}

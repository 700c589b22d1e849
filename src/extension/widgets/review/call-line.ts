import { ChevronRight } from "lucide";
import { visibleLine } from "../../../core/approval/visible.ts";
import type { CallRecord } from "../../messages/run.ts";
import { button, h, icon, type Region } from "../element.ts";

/** A call's state, tool and main argument, which open and close its details. */
export function callOpener(call: CallRecord, state: SVGElement, toggle: () => void): HTMLElement {
  const content = [
    state,
    h(
      "span",
      { class: "names" },
      h("code", {}, call.tool),
      " ",
      h("span", { class: "main", "data-testid": "main-argument" }, visibleLine(call.main ?? "")),
    ),
    icon(ChevronRight, "chevron"),
  ];
  return button("call-toggle", content, toggle, "call-opener");
}

/** In place, since a button that is built again loses the focus. */
export function showExpanded({ element }: Region, open: boolean): void {
  const opener = element.firstElementChild;
  if (opener && opener.ariaExpanded !== String(open)) opener.ariaExpanded = String(open);
}

import { visibleLine } from "../../../core/approval/visible.ts";
import { splitBlock } from "../../../core/protocol/sections.ts";
import { h } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import { codeBox, textBox } from "./code.ts";
import { copyButton } from "./copy.ts";

export function section(title: string, text: string, box: HTMLElement = textBox(text)): HTMLElement {
  const caption = h(
    "div",
    { class: "caption" },
    h("span", {}, title),
    copyButton(() => text),
  );
  return h("section", {}, caption, box);
}

/** A block's code, and each of its text sections as the text that it is. */
export function blockSections(block: string): HTMLElement[] {
  const { code, sections } = splitBlock(block);
  return [
    section(t("pageCode"), code, codeBox(code)),
    ...sections.map(({ name, text }) => {
      const element = section(t("pageTextSection", visibleLine(name)), text);
      element.dataset.testid = "text-section";
      return element;
    }),
  ];
}

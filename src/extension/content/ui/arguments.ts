import { isRecord } from "../../../core/lib/own.ts";
import { button, h } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import { codeBox, textBox } from "./code.ts";

/** Laying out more at once would stall the page. */
const SHOWN_CHARACTERS = 20_000;

function withRest(text: string, box: (text: string) => HTMLElement): HTMLElement[] {
  const start = box(text.slice(0, SHOWN_CHARACTERS));
  if (text.length <= SHOWN_CHARACTERS) return [start];
  const more = button("show-all", t("pageShowAll", text.length - SHOWN_CHARACTERS), () => {
    start.replaceWith(box(text));
    more.remove();
  });
  return [start, more];
}

/** All of a call's arguments. Text of several lines, such as a file's content, is shown as text and not as JSON. */
export function argumentBoxes(json: string): HTMLElement[] {
  const parsed: unknown = JSON.parse(json);
  const entries = isRecord(parsed) ? Object.entries(parsed) : [];
  const texts = entries.filter(
    (entry): entry is [string, string] => typeof entry[1] === "string" && entry[1].includes("\n"),
  );
  if (texts.length === 0) return withRest(json, codeBox);
  const others = entries.filter(([name]) => !texts.some(([other]) => other === name));
  return [
    ...(others.length > 0 ? withRest(JSON.stringify(Object.fromEntries(others), null, 2), codeBox) : []),
    ...texts.flatMap(([name, text]) => [h("code", { class: "hint" }, name), ...withRest(text, textBox)]),
  ];
}

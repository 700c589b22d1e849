import type { CodeSpan } from "../../messages/tab-commands.ts";
import { type Child, h } from "../../widgets/element.ts";
import { ask } from "../background.ts";

/** Longer text is shown plain, since a node for every token would stall the page. */
const HIGHLIGHT_CHARACTERS = 20_000;

export function textBox(...content: Child[]): HTMLElement {
  // A box that scrolls must be reachable by keyboard.
  return h("pre", { tabindex: "0" }, ...content);
}

function coloured(code: string, spans: CodeSpan[]): (Node | string)[] {
  let end = 0;
  return spans.map(([length, className]) => {
    end += length;
    const text = code.slice(end - length, end);
    return className ? h("span", { class: className }, text) : text;
  });
}

/** JavaScript, and so also JSON. */
export function codeBox(code: string): HTMLElement {
  const box = textBox(code);
  if (code.length > HIGHLIGHT_CHARACTERS) return box;
  // Without the background the code stays plain.
  ask("highlight", code).then(
    (spans) => box.replaceChildren(...coloured(code, spans)),
    () => undefined,
  );
  return box;
}

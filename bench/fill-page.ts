// A composer of the kind that the address names, and nothing else that could cost time.
import { EDITORS } from "../tests/support/stand-in/page/editors.ts";
import { FILLED_EDITORS } from "./fill-editors.ts";

const { editor, quirks = {} } = FILLED_EDITORS[location.hash.slice(1)] ?? {};
const slot = document.createElement(editor === "textarea" || editor === "input" ? editor : "div");
slot.id = "composer";
document.body.prepend(slot);

let text = "";
const changed = (value: string): void => {
  text = value;
  document.title = String(value.length);
};
const clear = editor
  ? EDITORS[editor](slot, changed, quirks)
  : (): void => {
      slot.contentEditable = "true";
      slot.textContent = "";
    };
if (!editor) slot.addEventListener("input", () => changed(slot.textContent));
clear();

document.querySelector("button")?.addEventListener("click", async () => {
  if (text.length > 1000) return document.body.toggleAttribute("data-pressed", true);
  const body = JSON.stringify({ message: text });
  clear();
  return (await fetch("/chat", { method: "POST", body })).text();
});

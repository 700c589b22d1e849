import { type PromptChoice, searchChoices } from "../../../core/prompts/choices.ts";
import { h } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";

const SHOWN = 50;

/** A search field over the choices. The focus stays in the field, and the arrow keys move the mark. */
export function choiceList(
  choices: PromptChoice[],
  choose: (choice: PromptChoice) => void,
): { field: HTMLElement; list: HTMLElement } {
  const list = h("div", { id: "prompt-list", role: "listbox", "aria-label": t("pagePrompts") });
  const field = h("input", {
    role: "combobox",
    "aria-controls": list.id,
    "aria-expanded": "true",
    "aria-label": t("pagePromptSearch"),
    placeholder: t("pagePromptSearch"),
    "data-testid": "prompt-search",
  });
  let found: PromptChoice[] = [];
  let marked = 0;

  function mark(index: number): void {
    marked = (index + found.length) % (found.length || 1);
    for (const [at, option] of [...list.querySelectorAll("[role=option]")].entries()) {
      option.ariaSelected = String(at === marked);
      if (at === marked) option.scrollIntoView({ block: "nearest" });
    }
    field.setAttribute("aria-activedescendant", `prompt-${marked}`);
  }

  function option(choice: PromptChoice, index: number): HTMLElement {
    const element = h(
      "div",
      { id: `prompt-${index}`, role: "option", "data-testid": "prompt" },
      h("strong", {}, choice.title ?? choice.name),
      h("small", {}, choice.isSkill ? t("pagePromptSkill") : choice.server),
      h("p", { class: "hint" }, choice.description),
    );
    element.addEventListener("click", ({ isTrusted }) => isTrusted && choose(choice));
    return element;
  }

  function search(): void {
    const all = searchChoices(choices, field.value);
    found = all.slice(0, SHOWN);
    const hint =
      all.length === 0
        ? t("pagePromptNoMatch")
        : all.length > SHOWN && t("pagePromptMore", all.length - SHOWN);
    list.replaceChildren(...found.map(option), ...(hint ? [h("p", { class: "hint" }, hint)] : []));
    mark(0);
  }

  field.addEventListener("input", search);
  field.addEventListener("keydown", (event) => {
    const choice = found[marked];
    if (!event.isTrusted || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp")
      mark(marked + (event.key === "ArrowUp" ? -1 : 1));
    else if (event.key === "Enter" && choice) choose(choice);
    else return;
    event.preventDefault();
  });
  search();
  return { field, list };
}

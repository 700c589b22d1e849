import { noticeOf } from "../../../core/i18n/notice.ts";
import type { PromptChoice } from "../../../core/prompts/choices.ts";
import { button, type Child, h } from "../../widgets/element.ts";
import { say, t } from "../../widgets/strings.ts";
import { ask } from "../background.ts";
import { formFields } from "../ui/form.ts";
import type { PillFrame } from "../ui/pill-parts.ts";
import { addStyles } from "../ui/shadow.ts";
import { choiceList } from "./list.ts";
import pickerCss from "./picker.css?inline";

const styled = new WeakSet<ShadowRoot>();

/** Lets the user choose a prompt or a Skill in the pill. `room` is how many characters the composer takes. */
export async function openPicker(
  { root, bar, sheet }: PillFrame,
  room: number,
  fill: (text: string) => Promise<boolean>,
): Promise<void> {
  if (!styled.has(root)) addStyles(root, pickerCss);
  styled.add(root);
  const box = h("div", {
    class: "picker question",
    role: "dialog",
    "aria-label": t("pagePrompts"),
    "data-testid": "prompt-picker",
  });
  const status = h("p", { role: "status", "data-testid": "prompt-status" });
  const cancel = (): HTMLElement => button("prompt-cancel", t("pageCancel"), close, "quiet");
  let writing = false;

  function close(): void {
    box.remove();
    bar.querySelector("button")?.focus();
  }

  function show(text: string, ...children: Child[]): void {
    status.textContent = text;
    box.replaceChildren(...children.filter((child) => child instanceof Node), status);
    box.querySelector<HTMLElement>("input, button")?.focus();
  }

  async function write(
    { serverId, name, isSkill }: PromptChoice,
    args: Record<string, string>,
  ): Promise<void> {
    if (writing) return;
    writing = true;
    status.textContent = t("pagePromptLoading");
    try {
      const { text, leftOut } = await ask("writePrompt", { serverId, name, isSkill, args, room });
      if (!box.isConnected) return;
      if (text.trim() !== "" && !(await fill(text))) status.textContent = t("pagePromptNotFilled");
      else if (leftOut === 0) box.remove();
      else show(t("pagePromptLeftOut", leftOut), button("prompt-cancel", t("pageDismiss"), close, "quiet"));
    } catch (error) {
      status.textContent = say(noticeOf(error));
    } finally {
      writing = false;
    }
  }

  function choose(choice: PromptChoice): void {
    if (choice.arguments.length === 0) return void write(choice, {});
    const { labels, read } = formFields({
      properties: Object.fromEntries(
        choice.arguments.map(({ name, title, description }) => [name, { title, description }]),
      ),
      required: choice.arguments.filter(({ required }) => required).map(({ name }) => name),
    });
    const submit = (): void => {
      const content = read();
      if (content)
        void write(
          choice,
          Object.fromEntries(Object.entries(content).map(([name, value]) => [name, String(value)])),
        );
    };
    for (const label of labels) {
      label.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || !event.isTrusted || event.isComposing) return;
        // The focus may be in the composer by the time that the key takes effect.
        event.preventDefault();
        submit();
      });
    }
    const actions = h(
      "div",
      { class: "actions" },
      button("prompt-insert", t("pagePromptInsert"), submit, "primary"),
      cancel(),
    );
    show("", h("strong", {}, choice.title ?? choice.name), ...labels, actions);
  }

  box.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  sheet.querySelector(".picker")?.remove();
  sheet.append(box);
  show(t("pagePromptLoading"), cancel());
  try {
    const { choices, unlisted } = await ask("listPrompts", null);
    const missing = unlisted.length > 0 ? t("pagePromptUnlisted", unlisted.join(", ")) : "";
    const { field, list } = choiceList(choices, choose);
    if (choices.length === 0) show(missing || t("pagePromptNone"), cancel());
    else show(missing, h("div", { class: "search" }, field, cancel()), list);
  } catch (error) {
    show(say(noticeOf(error)), cancel());
  }
}

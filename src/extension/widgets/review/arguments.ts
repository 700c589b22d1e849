import { type CommandKeys, commandText } from "../../../core/approval/command.ts";
import { patchRows } from "../../../core/approval/diff.ts";
import { type ArgumentField, fieldsOf } from "../../../core/approval/fields.ts";
import { isRecord } from "../../../core/lib/own.ts";
import { longIntegerOf, markLongIntegers } from "../../../core/mcp/exact-json.ts";
import type { JsonObject } from "../../../core/mcp/types.ts";
import type { CallRecord } from "../../messages/run.ts";
import { type Child, h } from "../element.ts";
import { t } from "../strings.ts";
import { changeRows, FIRST_ROWS, rowsView } from "./diff-view.ts";
import { paged } from "./paged.ts";
import { COMMAND_ROOM, textBlock, visibleText } from "./text.ts";

/** The top level has room of its own, so that nothing nested can push one of its keys out. */
const TOP_FIELDS = 100;
const NESTED_FIELDS = 30;
const FURTHER_FIELDS = 200;
const DEEPEST_INDENT = 6;
/** How many nested fields, and rows of diffs, are drawn before the user asks for more. */
const BUDGET = 400;
const FEWEST_ROWS = 6;

function punctuation(text: string): HTMLElement {
  return h("span", { class: "punctuation" }, text);
}

function keyOf(key: string): HTMLElement {
  return h("span", { class: "key" }, punctuation('"'), visibleText(key), punctuation('": '));
}

function scalarOf(value: unknown): Child[] {
  if (typeof value !== "string") return [JSON.stringify(value)];
  const digits = longIntegerOf(value);
  return digits ? [digits] : [punctuation('"'), visibleText(value), punctuation('"')];
}

function isShortList(value: unknown): value is unknown[] {
  const isShort = (item: unknown): boolean =>
    typeof item === "string" ? item.length <= 40 && !item.includes("\n") : typeof item !== "object" || !item;
  return Array.isArray(value) && value.length <= 8 && value.every(isShort);
}

function captioned(caption: Child[], box: HTMLElement): HTMLElement {
  return h("div", { class: "argument boxed" }, h("div", { class: "key" }, ...caption), box);
}

class ArgumentTree {
  #budget = BUDGET;

  field(field: ArgumentField, depth: number, inList: boolean): HTMLElement {
    if (depth > 0) this.#budget--;
    if (field.kind === "change") {
      const caption = [visibleText(field.key), " → ", visibleText(field.newKey)];
      return captioned(caption, rowsView(changeRows(field.before, field.after), this.#rowsLook()));
    }
    const { key, value } = field;
    const label = inList ? punctuation(`[${key}] `) : keyOf(key);
    if (typeof value === "string" && value.includes("\n")) {
      const rows = patchRows(value);
      const box = rows ? rowsView(rows, { ...this.#rowsLook(), isPatch: true }) : textBlock(value);
      return captioned([inList ? label : visibleText(key)], box);
    }
    const line = (...content: Child[]): HTMLElement => h("div", { class: "argument" }, label, ...content);
    if (isShortList(value)) {
      const items = value.flatMap((item, index) => [index > 0 && punctuation(", "), ...scalarOf(item)]);
      return line(punctuation("["), ...items, punctuation("]"));
    }
    if (!isRecord(value) && !Array.isArray(value)) return line(...scalarOf(value));
    const fields = fieldsOf(value);
    if (fields.length === 0) return line(punctuation("{}"));
    const first = Math.max(0, Math.min(NESTED_FIELDS, this.#budget));
    const children = this.fields(fields, first, depth + 1, Array.isArray(value));
    const element = line(h("div", { class: depth < DEEPEST_INDENT ? "branch" : "" }, ...children));
    if (inList) element.classList.add("item");
    return element;
  }

  fields(fields: ArgumentField[], first: number, depth: number, inList: boolean): HTMLElement[] {
    let drawn = 0;
    const draw = (field: ArgumentField): HTMLElement => {
      // Each page that the user asks for has a budget of its own.
      if (drawn >= first && (drawn - first) % FURTHER_FIELDS === 0) this.#budget = BUDGET + FURTHER_FIELDS;
      drawn++;
      return this.field(field, depth, inList);
    };
    return paged(fields, [first, FURTHER_FIELDS], draw, (left) => t("pageMoreFields", left));
  }

  #rowsLook(): { firstRows: number } {
    const firstRows = this.#budget > 0 ? FIRST_ROWS : FEWEST_ROWS;
    this.#budget -= FEWEST_ROWS;
    return { firstRows };
  }
}

function commandView(args: JsonObject, keys: CommandKeys, folder: unknown): Child[] {
  return [
    h(
      "div",
      { class: "argument boxed", "data-testid": "command" },
      keyOf(keys.command),
      textBlock(commandText(args, keys), COMMAND_ROOM, "command"),
    ),
    h(
      "p",
      { class: "folder", "data-testid": "command-folder" },
      ...(typeof folder === "string"
        ? [t("pageRunsIn"), " ", h("code", {}, visibleText(folder))]
        : [t("pageRunsInDefault")]),
    ),
  ];
}

/** Logs of earlier versions hold arguments that were cut off in the middle. */
function parsed(json: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(markLongIntegers(json));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** All that a call sends, as a person reads it. */
export function argumentsView({ args: json, command, preview }: CallRecord): HTMLElement {
  const args = parsed(json);
  const view = (...content: Child[]): HTMLElement => h("div", { class: "arguments" }, ...content);
  if (!args) return view(textBlock(json));
  const folder = preview?.kind === "command" ? preview.cwd : command?.folder && args[command.folder];
  const fields = fieldsOf(args).filter((field) => field.kind === "change" || field.key !== command?.command);
  return view(
    ...(command ? commandView(args, command, folder) : []),
    ...new ArgumentTree().fields(fields, TOP_FIELDS, 0, false),
    !command && fields.length === 0 && h("p", { class: "hint" }, t("pageNoArguments")),
  );
}

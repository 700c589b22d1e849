import type { Field, Form } from "../../../core/mcp/form.ts";
import type { FormAnswer } from "../../../core/mcp/types.ts";
import { deliberateButton } from "../../widgets/deliberate.ts";
import { button, h } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";

type Value = Extract<FormAnswer, { action: "accept" }>["content"][string];

interface Control {
  element: HTMLInputElement | HTMLSelectElement;
  read(): Value | undefined;
}

const INPUT_TYPES: Record<string, string> = { email: "email", uri: "url", date: "date" };

function selectFor(field: Field): Control | null {
  const source = field.items ?? field;
  const options =
    source.oneOf ??
    source.anyOf ??
    source.enum?.map((value, index) => ({ const: value, title: source.enumNames?.[index] }));
  if (!options) return null;
  const element = h("select", {}, field.type !== "array" && h("option", { value: "" }));
  element.multiple = field.type === "array";
  for (const option of options) {
    element.add(
      new Option(
        option.title ?? option.const,
        option.const,
        false,
        [field.default].flat().includes(option.const),
      ),
    );
  }
  const read = (): Value | undefined => {
    const values = [...element.selectedOptions].map(({ value }) => value).filter(Boolean);
    return element.multiple && values.length > 0 ? values : values[0];
  };
  return { element, read };
}

function inputFor(field: Field): Control {
  if (field.type === "boolean") {
    const element = Object.assign(h("input", { type: "checkbox" }), { checked: field.default === true });
    return { element, read: () => element.checked };
  }
  const numeric = field.type === "number" || field.type === "integer";
  const attributes = {
    type: numeric ? "number" : (INPUT_TYPES[field.format ?? ""] ?? "text"),
    step: field.type === "number" ? "any" : undefined,
    min: field.minimum,
    max: field.maximum,
    minlength: field.minLength,
    maxlength: field.maxLength,
    value: field.default,
  };
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const element = h("input", Object.fromEntries(given.map(([name, value]) => [name, String(value)])));
  return {
    element,
    read: () => (element.value === "" ? undefined : numeric ? Number(element.value) : element.value),
  };
}

export interface FormFields {
  labels: HTMLElement[];
  /** Null while a field is invalid, which the browser then points out. */
  read(): Record<string, Value> | null;
}

export function formFields({ properties, required }: Pick<Form, "properties" | "required">): FormFields {
  const controls = Object.entries(properties).map(([name, field]) => {
    const control = selectFor(field) ?? inputFor(field);
    control.element.name = name;
    control.element.required = required.includes(name) && field.type !== "boolean";
    const title = h("span", {}, field.title ?? name, control.element.required && " *");
    const label = h(
      "label",
      {},
      title,
      control.element,
      field.description && h("small", {}, field.description),
    );
    return { name, label, ...control };
  });

  function readAll(): Record<string, Value> | null {
    if (!controls.every(({ element }) => element.reportValidity())) return null;
    const entries = controls.flatMap(({ name, read }): [string, Value][] => {
      const value = read();
      return value === undefined ? [] : [[name, value]];
    });
    return Object.fromEntries(entries);
  }

  return { labels: controls.map(({ label }) => label), read: readAll };
}

/** A server's question in the middle of a call. */
export function formBox(form: Form, answer: (answer: FormAnswer) => void): HTMLElement {
  const { message } = form;
  const { labels, read } = formFields(form);
  function accept(): void {
    const content = read();
    if (content) answer({ action: "accept", content });
  }

  return h(
    "div",
    { class: "question", role: "group", "aria-label": message, "data-testid": "form" },
    h("p", {}, message),
    ...labels,
    h("p", { class: "hint" }, t("pageFormVisible")),
    h(
      "div",
      { class: "actions" },
      deliberateButton("form-accept", t("pageFormAccept"), accept, "primary"),
      button("form-decline", t("pageFormDecline"), () => answer({ action: "decline" })),
    ),
  );
}

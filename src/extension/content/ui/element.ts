import type { IconNode } from "lucide";
import { OURS } from "../page.ts";

export type Child = Node | string | null | undefined | false;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

/** Children that are strings stay text, so nothing from a model or a tool is ever read as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...present(children));
  return element;
}

export function icon(shape: IconNode, className = ""): SVGElement {
  const create = (tag: string, attributes: object): SVGElement => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    return element;
  };
  const svg = create("svg", { viewBox: "0 0 24 24", "aria-hidden": "true", class: `icon ${className}` });
  svg.append(...shape.map(([tag, attributes]) => create(tag, attributes)));
  return svg;
}

/** Only a real click counts: the page's scripts can reach our buttons, but cannot forge a trusted event. */
export function button(
  testId: string,
  content: Child | Child[],
  action: () => void,
  className = "",
): HTMLButtonElement {
  const element = h(
    "button",
    { type: "button", "data-testid": testId, class: className },
    ...[content].flat(),
  );
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    if (event.isTrusted) action();
  });
  return element;
}

const sheets = new Map<string, CSSStyleSheet>();

/** Each way gets past a page's CSP in its own browser. */
function addStyles(root: ShadowRoot, css: string): void {
  if (import.meta.env.FIREFOX) {
    root.append(Object.assign(document.createElement("style"), { textContent: css }));
    return;
  }
  const sheet = sheets.get(css) ?? new CSSStyleSheet();
  if (!sheets.has(css)) sheet.replaceSync(css);
  sheets.set(css, sheet);
  root.adoptedStyleSheets = [sheet];
}

export function shadowHost(tag: string, css: string): { host: HTMLElement; root: ShadowRoot } {
  const host = document.createElement(tag);
  host.setAttribute(OURS, "");
  const root = host.attachShadow({ mode: "open" });
  addStyles(root, css);
  // Chat sites pull the focus to their composer on any key, which would make our fields unusable.
  for (const name of ["keydown", "keyup", "keypress"])
    host.addEventListener(name, (event) => event.stopPropagation());
  return { host, root };
}

/** A region that is built again only when what it shows has changed, so that focus and clicks survive. */
export class Region {
  readonly element: HTMLElement;
  #shown: unknown[] | null = null;

  constructor(className: string, attributes: Record<string, string> = {}) {
    this.element = h("div", { class: className, ...attributes });
  }

  show(inputs: unknown[], build: () => Child[]): void {
    if (
      this.#shown?.length === inputs.length &&
      inputs.every((input, index) => input === this.#shown?.[index])
    )
      return;
    this.#shown = inputs;
    this.element.replaceChildren(...present(build()));
  }
}

import type { IconNode } from "lucide";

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

/** For rows that keep their order. Those that stay are not moved, which would cost them the focus or a click. */
export function showInOrder(parent: Element, rows: Element[]): void {
  const wanted = new Set(rows);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let next: Element | null = null;
  for (const row of rows.toReversed()) {
    if (row.parentNode !== parent) parent.insertBefore(row, next);
    next = row;
  }
}

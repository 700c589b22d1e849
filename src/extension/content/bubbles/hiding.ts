import { isOurs } from "../page.ts";

type Styles = Record<string, string>;

/** A text node has no style of its own, so it is hidden through what it inherits. */
const VEIL: Styles = {
  visibility: "hidden",
  "font-size": "0",
  "line-height": "0",
  padding: "0",
  "min-height": "0",
  border: "0",
};
const INHERITED = ["visibility", "font-size", "line-height"];

/** Hides an element, or all of it but some children, by styles that can be taken back. */
export class Hiding {
  readonly #element: HTMLElement;
  readonly #before = new Map<HTMLElement, [name: string, value: string, priority: string][]>();
  #spared: HTMLElement[] = [];
  /** The element's inline style, as the site had set it. */
  readonly ownStyle: string;

  constructor(element: HTMLElement) {
    this.#element = element;
    this.ownStyle = element.style.cssText;
  }

  hide(spared: HTMLElement[]): void {
    const element = this.#element;
    if (spared.length !== this.#spared.length || spared.some((child) => !this.#spared.includes(child))) {
      this.undo();
      for (const child of spared) {
        const computed = getComputedStyle(child);
        this.#set(
          child,
          Object.fromEntries(INHERITED.map((name) => [name, computed.getPropertyValue(name)])),
        );
      }
      this.#spared = spared;
    }
    if (spared.length === 0) return void this.#set(element, { display: "none" });
    this.#set(element, VEIL);
    for (const child of element.children) {
      if (child instanceof HTMLElement && !isOurs(child) && !spared.includes(child))
        this.#set(child, { display: "none" });
    }
  }

  undo(): void {
    for (const [{ style }, properties] of this.#before)
      for (const property of properties) style.setProperty(...property);
    this.#before.clear();
    this.#spared = [];
  }

  #set(element: HTMLElement, styles: Styles): void {
    const { style } = element;
    const names = Object.keys(styles);
    if (!this.#before.has(element))
      this.#before.set(
        element,
        names.map((name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name)]),
      );
    for (const [name, value] of Object.entries(styles)) {
      if (style.getPropertyPriority(name) === "" || style.getPropertyValue(name) !== value)
        style.setProperty(name, value, "important");
    }
  }
}

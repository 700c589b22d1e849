import { button } from "../element.ts";

/** Draws the first items, and the rest on request, a page at a time, so that no list can stall the page. */
export function paged<Item>(
  items: Item[],
  [first, further]: [first: number, further: number],
  draw: (item: Item) => HTMLElement,
  label: (left: number) => string,
): HTMLElement[] {
  const drawn = items.slice(0, first).map(draw);
  if (items.length <= first) return drawn;
  const more = button(
    "show-more",
    label(items.length - first),
    () => replaceKeepingFocus(more, paged(items.slice(first), [further, further], draw, label)),
    "more",
  );
  return [...drawn, more];
}

/** The keyboard would otherwise lose its place with the button. */
export function replaceKeepingFocus(pressed: HTMLElement, elements: HTMLElement[]): void {
  pressed.replaceWith(...elements);
  const [first] = elements;
  if (!first) return;
  if (first.tabIndex < 0) first.tabIndex = -1;
  first.focus({ preventScroll: true });
}

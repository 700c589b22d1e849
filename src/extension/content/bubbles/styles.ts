import type { StyleChange } from "../../../core/adapter/wire.ts";

const PROPERTY =
  /^(?:(?:min-|max-)?(?:width|height)|(?:margin|padding|border|flex|align|justify|overflow)(?:-(?!image)[a-z-]+)?|gap|box-shadow|box-sizing|background(?:-color)?|color|white-space|word-break|text-align|display)$/;
const HARMLESS_FUNCTION = /\b(?:calc|min|max|clamp|rgba?|hsla?|fit-content)\(/g;

/** Lets through what can only change how a bubble is laid out: nothing that loads, moves or hides. */
export function applyStyle(element: Element, { name, value, important }: StyleChange): void {
  const plain = /^[\w\s#%.,)+*/-]*$/.test(value.replace(HARMLESS_FUNCTION, ""));
  const hides = name === "display" && value.includes("none");
  const wholePage = element === document.body || element === document.documentElement;
  if (!PROPERTY.test(name) || !plain || hides || wholePage || !(element instanceof HTMLElement)) return;
  element.style.setProperty(name, value, important ? "important" : "");
}

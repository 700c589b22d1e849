// Reads from the page how uploads are going.
import type { AttachPlan } from "../../../../core/adapter/contract.ts";
import { type LivePage, matches } from "../../page.ts";

const FAILED_NAME = /(?:^|[-_ ])(?:error|failed|failure)(?:$|[-_ ])/i;
const FAILED_WORDS = /\b(?:failed|error)\b|失败|出错/i;
const REMOVE = /remove|delete|close|dismiss|移除|删除|关闭|^[×✕✖x]$/i;

export function findAll(page: LivePage, selectors: string[]): Element[] {
  return [...new Set(selectors.flatMap((selector) => page.queryAll(selector)))];
}

export function countReady(page: LivePage, { readySelectors, readyText }: AttachPlan): number {
  const pattern = new RegExp(readyText);
  return findAll(page, readySelectors).filter(({ textContent }) => pattern.test(textContent ?? "")).length;
}

function partsOf(preview: Element): Element[] {
  return [preview, ...preview.querySelectorAll("*")];
}

/** A file may well be called `error.png`, so its name is left out. */
function without(names: string[], text: string | null): string {
  return names.reduce((rest, name) => rest.replaceAll(name, ""), text ?? "").trim();
}

export function saysFailed(preview: Element, names: string[]): boolean {
  const states = (part: Element): string[] => [
    // A class with a colon is a style for some other state.
    ...[...part.classList].filter((name) => !name.includes(":")),
    ...["data-state", "data-status"].map((name) => part.getAttribute(name) ?? ""),
  ];
  const isNamedSo = names.some((name) => FAILED_WORDS.test(name));
  return partsOf(preview).some((part) => {
    const words = part.childElementCount === 0 && !isNamedSo ? (part.textContent ?? "") : "";
    return (
      (states(part).some((state) => FAILED_NAME.test(state)) || FAILED_WORDS.test(words)) &&
      part.checkVisibility()
    );
  });
}

/** Never outside a preview of ours. It need not be visible, since many pages show it under the pointer only. */
export function removeButtonOf(
  preview: Element,
  { removeSelectors }: AttachPlan,
  names: string[],
): HTMLElement | null {
  const isLabelledSo = (part: Element): boolean =>
    [
      ...["aria-label", "title", "data-testid", "class"].map((name) => part.getAttribute(name)),
      part.childElementCount === 0 ? part.textContent : "",
    ].some((label) => REMOVE.test(without(names, label)));
  const button = partsOf(preview).findLast(
    (part) =>
      part instanceof HTMLElement &&
      (removeSelectors.length > 0 ? matches(part, removeSelectors) : isLabelledSo(part)),
  );
  return (button as HTMLElement | undefined) ?? null;
}

import { parse } from "css-what";
import { wrapBlock } from "../../protocol/write.ts";
import type { Snapshot } from "../wire.ts";
import { TRIAL_INJECTION, TRIAL_MESSAGE } from "./trial.ts";

const MOST_ROUNDS = 12;

export function isSelector(selector: string): boolean {
  try {
    return parse(selector).length > 0;
  } catch {
    return false;
  }
}

/** A page on which every selector matches one element, in a container that it matches too. */
function pageWith(tag: string, text: string): Snapshot["nodes"] {
  const elements = ["HTML", "BODY", "DIV", tag].map((name, parent) => ({
    parent,
    tag: name,
    attributes: {},
  }));
  return [{ parent: -1 }, ...elements, { parent: elements.length, text }];
}

export const EMPTY_PAGE: Snapshot["nodes"] = pageWith("", "").slice(0, 3);
export const BUBBLE_PAGE = pageWith(
  "DIV",
  `${wrapBlock("injection", TRIAL_INJECTION)}\n${TRIAL_MESSAGE}\n${wrapBlock("codeMode", "return 1;")}`,
);
export const COMPOSER_PAGE = pageWith("TEXTAREA", "");

/** Runs a DOM hook until it has asked for all its selectors. */
export async function runOnPage<Output extends { wanted: string[] }>(
  nodes: Snapshot["nodes"],
  selectors: Set<string>,
  run: (snapshot: Snapshot) => Promise<Output>,
): Promise<Output> {
  const ids = [...nodes.keys()].filter((id) => id >= EMPTY_PAGE.length && nodes[id]?.tag);
  for (let round = 1; ; round++) {
    const all = [...selectors];
    const output = await run({
      nodes,
      matches: all.filter(isSelector).map((selector) => [selector, ids]),
      scoped: [],
      invalid: all.filter((selector) => !isSelector(selector)),
    });
    if (output.wanted.length === 0 || round === MOST_ROUNDS) return output;
    for (const selector of output.wanted) selectors.add(selector);
  }
}

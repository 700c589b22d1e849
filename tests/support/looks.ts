import axe from "axe-core";
import { expect } from "vitest";
import type { Session } from "./browser.ts";
import type { PanelDriver } from "./panel.ts";

function findFaults() {
  const clipped = (node: Element) => node.closest(".cm-editor, .clip, pre");
  const tooWide = [...document.querySelectorAll("body *")]
    .filter((node) => !clipped(node) && node.getBoundingClientRect().right > innerWidth + 0.5)
    .map((node) => `too wide: ${node.outerHTML.slice(0, 120)}`);
  return (window as any).axe
    .run({ resultTypes: ["violations"] })
    .then(({ violations }) => [
      ...tooWide,
      ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`)),
    ]);
}

/** Gives a check of what is on screen: no violation of any weight, and nothing past the edge. */
export async function inspector(session: Session, panel: PanelDriver, look: string) {
  await panel.page.evaluate(axe.source);
  return async (name: string, awaited?: string) => {
    if (awaited) await panel.find(awaited);
    expect.soft(await panel.page.evaluate(findFaults), name).toEqual([]);
    await session.screenshot(panel.page, `panel-${name}-${look}`);
  };
}

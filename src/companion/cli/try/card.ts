import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Page } from "puppeteer-core";
import { packagePath } from "../package-root.ts";
import { entry } from "./transcript.ts";

const PATIENCE_MS = 90_000;
/** The file that the demo mends. */
const MENDED = "src/prices.js";

function inCard(testId: string): string {
  return `chat-plus-card >>> [data-testid="${testId}"]`;
}

/** The command or the diff that waits, as lines of text. */
function readQuestion(button: Element): string {
  const call = button.closest('[data-testid="call"]') ?? (button.getRootNode() as ShadowRoot);
  const parts = call.querySelectorAll<HTMLElement>(
    ':is([data-testid="command"], [data-testid$="sandbox"], [data-kind="removed"], [data-kind="added"])',
  );
  return [...parts].map(({ textContent }) => textContent.replace(/^\d*−/, "-")).join("\n");
}

/** Answers a card that waits, if there is one. A click that misses is repeated by the next call. */
export async function answerCard(page: Page, answer: "allow-once" | "deny"): Promise<void> {
  try {
    const button = await page.$(`${inCard(answer)}:enabled`);
    if (!button) return;
    const question = await button.evaluate(readQuestion);
    await button.asLocator().setTimeout(2000).click();
    if (answer === "allow-once") console.log(entry("The card asks, and is allowed", question));
  } catch {
    // The card was drawn again meanwhile.
  }
}

/** Presses Undo, and checks on the disk that the sample is as it was. */
export async function undoFix(page: Page, workspace: string): Promise<void> {
  const original = await readFile(packagePath("examples", "workspace", MENDED));
  const isRestored = async (): Promise<boolean> => original.equals(await readFile(join(workspace, MENDED)));
  if (await isRestored()) throw new Error(`The loop did not finish. The demo left ${MENDED} unchanged.`);
  await page.locator(inCard("undo-block")).setTimeout(PATIENCE_MS).click();
  const shown = await page.waitForSelector(inCard("undo-outcome"), { timeout: PATIENCE_MS });
  const outcome = (await shown?.evaluate(({ textContent }) => textContent)) ?? "";
  if (!(await isRestored())) throw new Error(`Undo did not restore ${MENDED}. Chat Plus says: ${outcome}`);
  console.log(entry("Undo is pressed", `${outcome}\n${MENDED} has its old bytes again.`));
}

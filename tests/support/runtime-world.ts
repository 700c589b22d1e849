import type { Page } from "puppeteer-core";
import type { Session } from "./browser.ts";

/** Evaluates code where Chrome runs the content runtime, with its extension APIs. */
export async function runtimeWorld({ extensionOrigin }: Session, page: Page) {
  const client = await page.createCDPSession();
  const worlds: { id: number; origin: string }[] = [];
  client.on("Runtime.executionContextCreated", ({ context }) => worlds.push(context));
  await client.send("Runtime.enable");
  const contextId = worlds.find(({ origin }) => origin === extensionOrigin)!.id;
  return async (expression: string) =>
    (await client.send("Runtime.evaluate", { expression, contextId, awaitPromise: true })).result.value;
}

import type { Page } from "puppeteer-core";

/** Megabytes of JavaScript heap that outlast a collection. Chromium only. */
export async function heapOf(target: Pick<Page, "createCDPSession">) {
  const client = await target.createCDPSession();
  await client.send("HeapProfiler.collectGarbage");
  const { usedSize } = await client.send("Runtime.getHeapUsage");
  await client.detach();
  return usedSize / 2 ** 20;
}

/** The entries and characters that the extension has stored, read from one of its own pages. */
export async function storedBy(panel: Page) {
  const values = [
    ...(await onDisk(panel)),
    ...Object.values((await panel.evaluate("chrome.storage.session.get(null)")) as object),
  ];
  return { entries: values.length, characters: JSON.stringify(values).length };
}

export function onDisk(panel: Page) {
  return panel.evaluate(async () => {
    const settled = (request: IDBRequest) =>
      new Promise<any>((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const values = Object.values(await (globalThis as any).chrome.storage.local.get(null));
    for (const { name } of await indexedDB.databases()) {
      const database = await settled(indexedDB.open(name!));
      values.push(...(await settled(database.transaction("entries").objectStore("entries").getAll())));
      database.close();
    }
    return values;
  });
}

import { describe, expect, onTestFinished, test } from "vitest";
import { BROWSERS, buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { startEverythingServer } from "../support/mcp-servers.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

async function exported(panel: PanelDriver) {
  return JSON.parse(await panel.download("export-backup")).settings;
}

describe.each(ONE_BROWSER)("backups in the side panel, in %s", (kind) => {
  const session = useSession(kind);

  test("an import shows its changes first, then names a dead server and a broken adapter", async () => {
    const [live, dead] = await Promise.all([startEverythingServer(), startEverythingServer()]);
    onTestFinished(live.stop);
    await dead.stop();
    const backup = buildBackup({
      sites: { localhost: { script: "const a = 1;\nreturn {" } },
      servers: [
        { name: "工具", url: live.url, headers: { Authorization: "Bearer very-secret" } },
        { name: "Gone", url: dead.url },
      ],
    });
    const fromWindows = `\uFEFF${JSON.stringify(backup, null, 2).replaceAll("\n", "\r\n")}`;
    const panel = await openSidePanel(session, "/settings");
    await panel.upload("import-file", Buffer.from(fromWindows, "utf16le"));
    await panel.sees("import-summary", /New: Server “工具”[\s\S]*adapter for localhost.*Line 2/);
    expect((await exported(panel)).servers).toEqual([]);

    await panel.click("import-confirm");
    await panel.sees(
      "import-done",
      /工具: \d\d tools\s+Gone: The (server cannot be reached|connection was refused)/,
    );
    expect(await panel.download("export-backup")).not.toContain("very-secret");
    await panel.upload("import-file", await panel.download("export-backup"));
    await panel.sees("import-summary", "already match");
    await panel.click("import-confirm");
    await panel.find("import-done");
    await panel.click("export-secrets");
    expect((await exported(panel)).servers[0].headers).toEqual({ Authorization: "Bearer very-secret" });
  });

  test("a bad backup is refused with the reason, and none of it is applied", async () => {
    const panel = await openSidePanel(session, "/settings");
    const before = await exported(panel);
    const good = { name: "Good", url: "http://127.0.0.1:1/mcp" };
    const text = JSON.stringify(buildBackup({ sites: {}, servers: [good] }));
    const cases: [string | Uint8Array, RegExp][] = [
      [text.slice(0, 150), /cut short/],
      [text.replace("2026.04", "2031.01"), /newer format 2031.01/],
      [text.padEnd(10 * 1024 * 1024 + 1), /limit of 10 MB/],
      [Buffer.from(text.replace("Good", "Café"), "latin1"), /not UTF-8/],
      [
        JSON.stringify(buildBackup({ sites: {}, servers: [good, { name: "Bad", url: "x" }] })),
        /servers\[1\]\.url/,
      ],
    ];
    for (const [contents, reason] of cases) {
      await panel.upload("import-file", contents);
      await panel.sees("import-error", reason);
      await panel.lacks("import-confirm");
    }
    expect(await exported(panel)).toEqual(before);
    await panel.upload("import-file", text.padEnd(10 * 1024 * 1024));
    await panel.sees("import-summary", "Good");
  });
});

describe.runIf(BROWSERS.includes("chrome"))("stored settings that do not open", () => {
  const session = useSession("chrome");

  /** Stores `settings` if given, and gives every value in the store. */
  function useStore(settings?: object) {
    return new Promise((resolve) => {
      indexedDB.open("chat-plus-settings").onsuccess = ({ target }: any) => {
        const store = target.result.transaction("entries", "readwrite").objectStore("entries");
        if (settings) store.put(settings, "settings");
        store.getAll().onsuccess = (event) => resolve(event.target.result);
      };
    });
  }

  test("are reported, and kept even when the user starts over", async () => {
    const newer = { version: 99, precious: true };
    const panel = await openSidePanel(session, "/settings");
    await panel.find("global-switch");
    await panel.page.evaluate(useStore, newer);
    const worker = await session.browser.waitForTarget((target) => target.type() === "service_worker");
    await (await worker.worker())!.close();
    await panel.page.reload();
    await panel.sees("empty", /newer Chat Plus \(format 99/);
    await panel.click("start-over");
    await panel.click("confirm");
    await panel.click("theme-dark");
    await expect.poll(() => panel.page.evaluate(useStore)).toMatchObject([{ theme: "dark" }, newer]);
  });
});

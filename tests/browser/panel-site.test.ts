import bundledAdapters from "virtual:bundled-adapters";
import { describe, expect, test } from "vitest";
import { buildBackup, ONE_BROWSER, type Session, useSession } from "../support/browser.ts";
import { openChat, playgroundAdapter } from "../support/chat.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

const HOST = "chat.example.test";

/** Stands for the user's Allow in Chromium's prompt, which a driver cannot reach. The panel must still ask. */
async function allowWhenAsked(session: Session, host: string) {
  const page = await session.newPage("chrome://extensions");
  const id = new URL(session.extensionOrigin).host;
  await page.evaluate(
    (id, host) => (window as any).chrome.developerPrivate.addHostPermission(id, `*://${host}/*`),
    id,
    host,
  );
  await page.close();
}

async function importScript(panel: PanelDriver, script: string | Uint8Array, verdict: "passed" | "failed") {
  const [before] = await panel.read("script-check", "innerText");
  await panel.upload("script-file", script, "adapter.js");
  await expect.poll(() => panel.read("script-check", "innerText")).not.toEqual([before]);
  await panel.has("script-check", "data-state", verdict);
}

describe.each(ONE_BROWSER)("sites in the side panel, in %s", (kind) => {
  const session = useSession(kind, {
    launch: { extraPrefsFirefox: { "extensions.webextOptionalPermissionPrompts": false } },
  });

  test("a host is added with its permission, and an edited script takes effect in an open tab", async () => {
    if (kind === "chrome") await allowWhenAsked(session, HOST);
    const panel = await openSidePanel(session, "/site");
    await panel.click("add-host");
    await panel.fill("host-name", "*.example.test");
    await panel.click("host-save");
    await panel.has("host-name", "ariaInvalid", "true");
    await panel.fill("host-name", `https://${HOST}/c/1`);
    await panel.choose("host-start", "playground");
    await panel.click("host-save");
    await panel.has("script-check", "data-state", "passed");
    await panel.lacks("site-permission");
    await panel.click("site-active");
    const chat = await openChat(session, { host: HOST });

    await panel.page.bringToFront();
    await panel.click("script-editor");
    await panel.page.keyboard.type("}}");
    await panel.sees("script-check", /Line \d+: The script does not parse/);
    await panel.page.waitForSelector(".cm-lintRange-error");
    await panel.has("script-save", "disabled", true);
    await panel.go("site");
    await panel.click(`adapter=${HOST} adapter-open`);
    await panel.has("script-check", "data-state", "failed");
    expect(await panel.download("script-export")).toContain("}}");

    const deaf = playgroundAdapter.replace('"Playground"', '"聋子"').replace("/api/chat$", "/api/moved$");
    await importScript(panel, Buffer.from(`\uFEFF${deaf.replaceAll("\n", "\r\n")}`, "utf16le"), "passed");
    expect(await panel.download("script-export")).toBe(deaf);
    await panel.click("script-save");
    await panel.lacks("script-discard");

    await chat.page.bringToFront();
    await chat.send("Hello");
    await panel.go("site");
    await panel.has("check-request", "data-state", "failed");

    await panel.click(`adapter=${HOST} adapter-open`);
    await panel.click("site-remove");
    await panel.click("confirm");
    await panel.lacks(`adapter=${HOST}`);
  });

  test("a bundled adapter is copied, found outdated and reset", async () => {
    const { id, script, meta } = bundledAdapters.find((adapter) => adapter.meta.hosts)!;
    const host = meta.hosts![0];
    const panel = await openSidePanel(session, `/site/${host}`);
    await panel.has("script-check", "data-state", "passed");
    await importScript(panel, playgroundAdapter, "passed");
    await panel.click("script-save");
    await panel.find("script-reset");
    await panel.go("site");
    await panel.sees(`adapter=${host}`, "Edited");

    // An update of the extension leaves the copy with an older version than the bundled one.
    await panel.go("settings");
    const backup = JSON.parse(await panel.download("export-backup"));
    expect(backup.settings.sites[host].copiedFrom).toEqual({ id, version: meta.adapterVersion });
    backup.settings.sites[host].copiedFrom.version = "2001.01";
    await panel.upload("import-file", JSON.stringify(backup));
    await panel.click("import-confirm");
    await panel.find("import-done");
    await panel.go("site");
    await panel.sees(`adapter=${host}`, "Outdated");
    await panel.click(`adapter=${host} adapter-open`);
    await panel.sees("bundled-newer", "2001.01");
    await panel.click("script-reset");
    await panel.click("confirm");
    await panel.lacks("bundled-newer");
    expect(await panel.download("script-export")).toBe(script);
  });

  test("docked at the side of the window, the panel fits and follows the active tab", async () => {
    const site = { script: playgroundAdapter };
    await session.importBackup(buildBackup({ sites: { "127.0.0.1": site, localhost: site }, servers: [] }));
    const chats = [await openChat(session), await openChat(session, { host: "localhost" })];

    // A driver cannot press the toolbar's button or enter the dock, so a tab of the extension does both.
    const opener = await openSidePanel(session, "/settings");
    await opener.page.evaluate(async () => {
      const { chrome, browser } = window as any;
      const { id } = await chrome.windows.getCurrent();
      document.body.onclick = () =>
        chrome.sidePanel ? chrome.sidePanel.open({ windowId: id }) : browser.sidebarAction.open();
    });
    await opener.click("nav-settings");
    const shownHost = () =>
      opener.page.evaluate(() => {
        const views: Window[] = (window as any).chrome.extension.getViews();
        const docked = views.find((view) => view !== window && view.location.pathname === "/sidepanel.html");
        const shown = docked?.document.querySelector('[data-testid="this-tab"], [data-testid="empty"]');
        return shown && (shown.getAttribute("data-host") ?? "no chat");
      });

    await expect.poll(shownHost).toBe("no chat");
    await chats[0].page.bringToFront();
    await expect.poll(shownHost).toBe("127.0.0.1");
    await chats[1].page.bringToFront();
    await expect.poll(shownHost).toBe("localhost");
    const spill = await opener.page.evaluate(() => {
      const views: Window[] = (window as any).chrome.extension.getViews();
      const docked = views.find((view) => view !== window && view.location.pathname === "/sidepanel.html")!;
      const parts = [...docked.document.querySelectorAll("body *")];
      return Math.max(...parts.map((part) => part.getBoundingClientRect().right)) - docked.innerWidth;
    });
    expect(spill, "pixels past the dock's edge").toBeCloseTo(0, 0);
    await chats[1].page.goto("about:blank");
    await expect.poll(shownHost).toBe("no chat");
  });
});

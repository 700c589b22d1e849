import { cpSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { startApprovalServer } from "../support/approval-server.ts";
import { BROWSERS, startSession } from "../support/browser.ts";
import { block, openChat } from "../support/chat.ts";
import { makeHome } from "../support/home.ts";
import { findWelcome } from "../support/user.ts";

test.runIf(BROWSERS.includes("chrome"))(
  "a click on Chromium's notification shows the tab that waits",
  async () => {
    // A driver cannot reach the prompt for an optional permission, so this copy has it from the start.
    const home = makeHome();
    onTestFinished(home.remove);
    cpSync(packagePath("dist/chrome"), home.at("extension"), { recursive: true });
    const manifest = JSON.parse(readFileSync(home.at("extension/manifest.json"), "utf8"));
    manifest.permissions.push("notifications");
    manifest.optional_permissions = manifest.optional_permissions.filter(
      (name: string) => name !== "notifications",
    );
    home.write("extension/manifest.json", JSON.stringify(manifest));
    const session = await startSession("chrome", {
      launch: { env: { ...process.env, ...home.env } },
      asUser: { profile: home.at("profile"), extension: home.at("extension") },
    });
    onTestFinished(session.close);
    await (await findWelcome(session)).page.close();
    const server = await startApprovalServer();
    onTestFinished(server.stop);
    await session.importBackup(server.backup());

    const write = (path: string) => `await tools.demo.write({ path: "${path}" });`;
    const chat = await openChat(session, { answers: [block(write("a") + write("b"))], tools: 6 });
    await chat.send("Go");
    await chat.waitForCard("approval");
    const panel = await session.openPanel("/activity");
    const shown = () =>
      panel.evaluate("chrome.notifications.getAll().then(Object.keys)") as Promise<string[]>;
    expect(await shown()).toEqual([]);
    await panel.locator('[data-testid="allow-once"]').click();
    await expect.poll(shown).toHaveLength(1);
    expect(await chat.page.evaluate("document.hidden")).toBe(true);

    // With no desktop there is nothing to point at, so the browser's event is raised by hand.
    const [id] = await shown();
    const worker = await (
      await session.browser.waitForTarget((target) => target.type() === "service_worker")
    ).worker();
    await worker!.evaluate(`chrome.notifications.onClicked.dispatch("${id}")`);
    await expect.poll(() => chat.page.evaluate("document.hidden")).toBe(false);
    await expect.poll(shown).toEqual([]);
    expect(server.taken()).toEqual(["a"]);
  },
);

import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { BROWSERS, startSession } from "../support/browser.ts";
import { runCli } from "../support/cli.ts";
import { makeHome } from "../support/home.ts";
import { startOAuthServer } from "../support/mcp-oauth.ts";
import { openSidePanel } from "../support/panel.ts";

// The sign-in window at a gateway is tried in both browsers by servers.test.ts.
test.runIf(BROWSERS.includes("chrome") && process.platform === "linux")(
  "one click moves a server that refuses the extension to the companion, with its policies",
  async () => {
    const home = makeHome({ ".config/chromium/Local State": "{}" });
    onTestFinished(home.remove);
    const server = await startOAuthServer({ checksOrigin: true });
    onTestFinished(server.stop);
    expect(await runCli(["setup"], { env: home.env })).toMatchObject({ code: 0 });
    const session = await startSession("chrome", {
      asUser: {
        profile: home.at(".config/chromium"),
        extension: home.at(".local/share/chat-plus/extension/chrome"),
      },
      launch: { env: { ...process.env, ...home.env } },
    });
    onTestFinished(session.close);
    // The welcome page would take the focus at some later moment.
    await session.browser.waitForTarget((target) => target.url().includes("welcome"), { timeout: 45_000 });

    const panel = await openSidePanel(session, "/tools");
    await panel.click("add-servers");
    await panel.fill("paste-text", JSON.stringify({ notion: { url: server.url, disabledTools: ["fill"] } }));
    await panel.click("paste-add");
    await panel.click("server=notion server-sign-in");
    await panel.find("server=notion server-relay");
    await session.screenshot(panel.page, "server-relay");
    await panel.click("server=notion server-relay");
    await panel.click("server=notion server-sign-in");
    await panel.has("server=notion", "data-state", "connected");

    await panel.click("server=notion server-open");
    await panel.has("tool=fill tool-policy", "value", "deny");
    await session.screenshot(panel.page, "server-relayed");
    await panel.click("tool=count tool-open");
    await panel.click("try-run");
    await panel.sees("try-result", /\b1\b/);
    await panel.page.keyboard.press("Escape");

    await panel.click("server-remove");
    await panel.click("confirm");
    await panel.lacks("server=notion");
    await expect.poll(() => server.accessTokens.size).toBe(0);
    expect(readdirSync(home.at(".local/state/chat-plus/state/sign-ins"))).toEqual([]);
  },
);

import { localhostOriginValidation } from "@modelcontextprotocol/node";
import type { Page } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { gatewayWith, scratch } from "../support/gateway.ts";
import { serve } from "../support/mcp-http.ts";
import { serveInTest } from "../support/mcp-hub.ts";
import { startOAuthServer } from "../support/mcp-oauth.ts";
import type { RunningServer } from "../support/mcp-servers.ts";
import { Workshop } from "../support/mcp-workshop.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

async function paste(panel: PanelDriver, urls: Record<string, string>) {
  const mcpServers = Object.fromEntries(Object.entries(urls).map(([name, url]) => [name, { url }]));
  await panel.click("add-servers");
  await panel.fill("paste-text", JSON.stringify({ mcpServers }));
  await panel.click("paste-add");
}

describe.each(ONE_BROWSER)("servers in %s", (kind) => {
  const session = useSession(kind);

  async function allowAt(serviceOrigin: string) {
    const isConsent = (page: Page) => page.url().startsWith(`${serviceOrigin}/authorize`);
    const window = await vi.waitUntil(async () => (await session.browser.pages()).find(isConsent), 45_000);
    // The window closes under the click.
    await window
      .locator("#allow")
      .click()
      .catch(() => {});
  }

  describe.each([
    ["older", "2025-11-25"],
    ["newer", "2026-07-28"],
  ] as const)("in a conversation, the %s protocol", (name, era) => {
    const workshop = new Workshop(era);
    let server: RunningServer;
    beforeAll(async () => {
      server = await serve(workshop.handle);
      const sites = { "127.0.0.1": { script: playgroundAdapter } };
      await session.importBackup(
        buildBackup({ sites, servers: [{ name, url: server.url }], delaySeconds: 0 }),
      );
    });
    afterAll(() => server.stop());

    test("reads a resource, asks with a form, shows progress, and cancels on Stop", async () => {
      const chat = await openChat(session, {
        answers: [
          block(`const [{ uri }] = (await resources.list("${name}")).resources;
            const [plan] = (await resources.read("${name}", uri)).contents;
            const routed = await tools.${name}.route({ region: "华东" });
            return [plan.text, routed.text, (await tools.${name}.greet({})).text].join("; ");`),
          block(
            `await tools.${name}.hold({ label: "first" }); await tools.${name}.hold({ label: "second" });`,
          ),
        ],
      });
      const cardText = async () => (await chat.cards()).at(-1)?.text;
      await chat.send("Go");

      await expect.poll(cardText).toContain("Who is there?");
      await (await chat.page.$('chat-plus-card >>> input[name="name"]'))!.type("Ada");
      await session.screenshot(chat.page, `server-form-${name}`);
      await chat.clickInCard("form-accept");
      expect((await chat.waitForAnswers(2))[1]).toContain("Measure twice; 华东; Hello, Ada");

      await expect.poll(cardText).toContain("Sanding");
      expect(await chat.page.$eval("chat-plus-card >>> progress", (bar) => bar.position)).toBe(0.25);
      await session.screenshot(chat.page, `server-progress-${name}`);
      await chat.clickInCard("stop");
      await chat.waitForCard("stopped");
      await expect.poll(() => workshop.cancelled).toEqual(["first"]);
      expect(workshop.started).toEqual(["first"]);
    });
  });

  test("signs in on a click, refreshes and signs out", async () => {
    const server = await startOAuthServer({ consentPage: true });
    onTestFinished(server.stop);
    const panel = await openSidePanel(session, "/tools");
    await paste(panel, { private: server.url });
    await panel.sees("server=private server-cause", "Sign in");
    expect(server.events).toEqual([]);

    await panel.click("server=private server-sign-in");
    await allowAt(server.serviceOrigin);
    await panel.has("server=private", "data-state", "connected");
    // Firefox loads the page twice: once to see whether it redirects at once.
    expect([...new Set(server.events.splice(0))]).toEqual(["register", "authorize", "authorization_code"]);

    await panel.page.bringToFront();
    await panel.click("server=private server-open");
    server.accessTokens.clear();
    await panel.click("tool=count tool-open");
    await panel.click("try-run");
    await panel.sees("try-result", /\b1\b/);
    expect(server.events).toEqual(["refresh_token"]);

    await panel.page.keyboard.press("Escape");
    await panel.click("server-sign-out");
    await panel.find("server-sign-in");
    expect([server.accessTokens.size, server.refreshTokens.size]).toEqual([0, 0]);
    await session.screenshot(panel.page, "server-signed-out");
  });

  test("a server that wants a registered client and no Origin is reached through the gateway", async () => {
    const server = await startOAuthServer({
      consentPage: true,
      checksOrigin: true,
      refusal: "Listed apps only",
    });
    onTestFinished(server.stop);
    const panel = await openSidePanel(session, "/tools");
    await paste(panel, { strict: server.url });
    await panel.click("server=strict server-sign-in");
    await panel.sees("server=strict server-cause", "Listed apps only");
    await panel.click("server=strict server-open");
    await panel.click("server-edit");
    await panel.fill("server-client-id", "mine");
    await session.screenshot(panel.page, "server-own-client");
    const [shown] = await panel.read("server-redirect-url", "innerText");
    server.redirectUris.set("mine", shown.match(/https:\S+/));
    await panel.click("server-save");
    await panel.lacks("server-save");
    await panel.click("server-sign-in");
    await allowAt(server.serviceOrigin);
    await panel.page.bringToFront();
    await panel.sees("server-cause", "browser extension");
    await session.screenshot(panel.page, "server-refuses-origin");

    const open = await startOAuthServer({ consentPage: true, checksOrigin: true });
    onTestFinished(open.stop);
    const options = {
      servers: { relayed: { url: open.url, transport: "auto" as const, headers: {} } },
      stateFolder: scratch(),
    };
    const pair = async (link: string) => {
      await panel.click("add-servers");
      await panel.fill("paste-text", link);
      await panel.click("paste-add");
      await panel.lacks("paste-text");
    };
    const first = await gatewayWith(options);
    await panel.go("tools");
    await pair(first.pairingLink);
    await panel.click("server=relayed server-sign-in");
    await allowAt(open.serviceOrigin);
    await panel.page.bringToFront();
    await panel.has("server=relayed", "data-state", "connected");

    const moved = await gatewayWith(options);
    await first.close();
    await pair(moved.pairingLink);
    await panel.has("server=relayed", "data-state", "connected");
    await panel.click("server=relayed server-open");
    await panel.click("server-sign-out");
    await panel.find("server-sign-in");
    expect(open.accessTokens.size).toBe(0);
  });

  test("connects more servers on one host than the browser has connections, and names what stops others", async () => {
    const workshop = new Workshop("2025-11-25");
    const checkOrigin = localhostOriginValidation();
    const { origin } = await serveInTest((request, response) => {
      if (request.url === "/moved") return response.writeHead(307, { location: "/moved/" }).end();
      if (request.url === "/guarded" && !checkOrigin(request, response)) return;
      return workshop.handle(request, response);
    });
    const names = [..."abcdefgh", "moved"];
    const panel = await openSidePanel(session, "/tools");
    await paste(panel, Object.fromEntries([...names, "guarded"].map((name) => [name, `${origin}/${name}`])));
    for (const name of names) await panel.has(`server=${name}`, "data-state", "connected");
    await panel.sees("server=guarded server-cause", "403 on Origin");
  });
});

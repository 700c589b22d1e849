import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { openChat, playgroundAdapter } from "../support/chat.ts";
import { gatewayWith, official, TOKEN } from "../support/gateway.ts";
import { serve } from "../support/mcp-http.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

function thousandTools() {
  const server = new McpServer({ name: "many", version: "1" });
  for (let index = 0; index < 1000; index++) {
    server.registerTool(`tool_${index}`, { description: `Does <b>job</b> number ${index}.` }, () => ({
      content: [],
    }));
  }
  return server;
}

async function removeServer(panel: PanelDriver) {
  await panel.click("server-remove");
  await panel.click("confirm");
  await panel.find("empty");
}

describe.each(ONE_BROWSER)("the Tools view in %s", (kind) => {
  const session = useSession(kind);

  test("a server is added, mended, tried and removed, and errors keep what was typed", async () => {
    const gateway = await gatewayWith({ servers: { everything: official("everything") } });
    const panel = await openSidePanel(session, "/tools");
    await panel.click("add-servers");
    await panel.click("add-by-hand");
    await panel.fill("server-name", "Demo");
    await panel.fill("server-url", "not an address");
    await panel.click("header-add");
    await panel.fill("header-name", "Authorization");
    await panel.fill("header-value", "Bearer wrong");
    await panel.click("server-save");
    await panel.has("server-url", "ariaInvalid", "true");
    await panel.has("server-url", "value", "not an address");
    await panel.fill("server-url", `${gateway.origin}/api/v2/mcp/everything`);
    await panel.click("server-save");
    await panel.sees("server=Demo server-cause", "HTTP 401");

    await panel.click("server-open");
    await panel.click("server-edit");
    await panel.has("header-value", "type", "password");
    await panel.fill("header-value", `Bearer ${TOKEN}`);
    await panel.click("server-save");
    await panel.sees("server-status", /Connected · \d\d tools/);

    await panel.click("server-test");
    await panel.find("server-tested");

    await panel.fill("tool-search", "sum two");
    await panel.has("tool", "data-name", "get-sum");
    await panel.choose("tool-policy", "deny");
    await panel.click("tool-open");
    await panel.sees("tool-signature", /tools\.demo\.get_sum[\s\S]*a: number/);
    await panel.has("policy-deny input", "checked", true);
    await panel.fill("try-arguments", '{ "a": 2, ');
    await panel.click("try-run");
    await panel.has("try-arguments", "ariaInvalid", "true");
    await panel.fill("try-arguments", '{ "a": 2 }');
    await panel.click("try-run");
    await panel.sees("try-error", /"b"/);
    await panel.fill("try-arguments", '{ "a": 2, "b": 40 }');
    await panel.click("try-run");
    await panel.sees("try-result", "42");
    await panel.click("dialog-close");

    await panel.click("server-switch");
    await panel.sees("server-status", "Switched off");
    await panel.click("server-remove");
    await panel.click("confirm-cancel");
    await removeServer(panel);
  });

  test("a list from another app has its placeholders asked for, and its programs sent to the gateway", async () => {
    const gateway = await gatewayWith({ servers: { everything: official("everything") } });
    const list = `{ // From VS Code
      "inputs": [{ "id": "key", "description": "Your key", "password": true }],
      "servers": {
        "演示": { "url": "${gateway.origin}/api/v2/mcp/everything", "headers": { "Authorization": "Bearer \${input:key}" } },
        "notes": { "command": "npx", "args": ["notes"], },
      } }`;
    const panel = await openSidePanel(session, "/tools");
    await panel.click("add-servers");
    await panel.upload(
      "paste-file",
      Buffer.from(`\uFEFF${list.replaceAll("\n", "\r\n")}`, "utf16le"),
      "my tools.json",
    );
    await panel.sees("gateway-command", 'chat-plus gateway --config "my tools.json"');
    await panel.click("paste-add");
    await panel.has("placeholder=key", "ariaInvalid", "true");
    await panel.fill("placeholder=key", TOKEN);
    await panel.click("paste-add");
    await panel.find("paste-done");
    await panel.click("dialog-close");
    await panel.has("server=演示", "data-state", "connected");
    await panel.click("server-open");
    await removeServer(panel);
  });

  test("of 1,000 tools only those in view are drawn, and the last is reached by scrolling or search", async () => {
    const server = await serve(toNodeHandler(createMcpHandler(thousandTools)));
    onTestFinished(server.stop);
    const sites = { "127.0.0.1": { script: playgroundAdapter } };
    await session.importBackup(buildBackup({ sites, servers: [{ name: "many", url: server.url }] }));
    const chat = await openChat(session, { tools: 1000 });
    const panel = await openSidePanel(session, "/tools/many");
    await panel.sees("tool=tool_0", "Does <b>job</b> number 0.");
    await panel.page.$eval(".long-list", (list) => list.scrollTo(0, list.scrollHeight));
    await panel.click("tool=tool_999 tool-enabled");
    expect((await panel.read("tool", "tagName")).length).toBeLessThan(40);
    await chat.waitForPill({ tools: 999 });

    await panel.go("orchestration");
    await panel.fill("pick-search", "number 998");
    await panel.has("pick-tool", "data-name", "tool_998");
    await panel.click("pick-tool");
    await chat.waitForPill({ tools: 998 });

    await panel.fill("pick-search", "job");
    await (await panel.find("pick-tool=tool_0 input")).focus();
    for (let row = 0; row < 40; row++) {
      await panel.page.keyboard.press(" ");
      await panel.find(`pick-tool=tool_${row + 1}`);
      await panel.page.keyboard.press("Tab");
    }
    await chat.waitForPill({ tools: 958 });
    expect((await panel.read("pick-tool", "tagName")).length).toBeLessThan(40);
  });
});

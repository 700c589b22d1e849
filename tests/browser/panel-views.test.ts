import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, test } from "vitest";
import { BROWSERS, buildBackup, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { official, openGateway, TOKEN } from "../support/gateway.ts";
import { inspector } from "../support/looks.ts";
import { openSidePanel, type PanelDriver } from "../support/panel.ts";

// A theme decides contrast and a language decides what fits, so two pairs cover all four.
const LOOKS = [
  ["light", "en"],
  ["dark", "zh_CN"],
];
/** Firefox's sidebar, which is narrower than Chrome's side panel can be. */
const WIDTH = 240;

const SERVER_LIST = `{ "servers": {
  "Docs": { "url": "https://docs.example.com/mcp", "headers": { "Authorization": "Bearer \${input:key}" } },
  "Notes": { "command": "npx", "args": ["notes-server"] }, "Broken": {} },
  "inputs": [{ "id": "key", "description": "Docs API key", "password": true }] }`;

// Firefox's driver cannot resize an extension's page.
describe.runIf(BROWSERS.includes("chrome"))("every view of the side panel, 240 px wide", () => {
  const session = useSession("chrome");
  let folder: string;
  let gateway: Awaited<ReturnType<typeof openGateway>>;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "chat-plus-views-"));
    gateway = await openGateway({ servers: { files: official("filesystem", folder) } });
  });
  afterAll(async () => {
    await gateway.close();
    rmSync(folder, { recursive: true });
  });

  async function open(theme: string, language: string) {
    const panel = await openSidePanel(session, "/settings", WIDTH);
    await panel.click(`theme-${theme}`);
    await panel.click(`language-${language}`);
    return { panel, inspect: await inspector(session, panel, `${theme}-${language}`) };
  }

  async function closeDialog(panel: PanelDriver) {
    await panel.page.keyboard.press("Escape");
    await panel.lacks("dialog-close");
  }

  test.each(LOOKS)("on a fresh install, %s, %s", async (theme, language) => {
    const { panel, inspect } = await open(theme, language);
    await inspect("settings");
    for (const view of ["orchestration", "site", "presets", "activity", "tools"]) {
      await panel.go(view);
      await inspect(`${view}-empty`, view === "orchestration" ? "first-run" : "empty");
    }
    await panel.click("add-servers");
    await panel.upload("paste-file", SERVER_LIST, "mcp.json");
    await inspect("paste", "gateway-command");
    await panel.click("add-by-hand");
    await panel.click("header-add");
    await panel.click("server-save");
    await inspect("server-form");
  });

  test.each(LOOKS)("in use, %s, %s", async (theme, language) => {
    const { panel, inspect } = await open(theme, language);
    const url = `${gateway.origin}/api/v2/mcp/files`;
    const servers = [
      { name: "Files", url, headers: { Authorization: `Bearer ${TOKEN}` } },
      { name: "Calendar", url: `${url}?team`, headers: { Authorization: "Bearer expired" } },
    ];
    const sites = { "127.0.0.1": { script: playgroundAdapter, preset: "Answer briefly." } };
    await panel.upload("import-file", JSON.stringify(buildBackup({ sites, servers, delaySeconds: 0 })));
    await inspect("import", "import-confirm");
    await panel.click("import-confirm");
    await inspect("import-done", "import-done");

    const path = JSON.stringify(join(folder, "plan.md"));
    const code = `await tools.files.list_allowed_directories();\nawait tools.files.write_file({ path: ${path}, content: "# Plan" });`;
    const chat = await openChat(session, { answers: [block(code)] });
    await panel.go("site");
    await panel.click("record");
    await inspect("recording", "recording");
    await chat.page.bringToFront();
    await chat.send("Write a plan.");
    await chat.waitForCard("approval");
    await panel.go("activity");
    await inspect("approval", "approval");
    await panel.click("allow-once");
    await chat.waitForAnswers(2);
    await panel.click("run button");
    await panel.click("call button");
    await panel.page.waitForSelector(".tok-keyword");
    await inspect("activity", "run-result");

    await panel.go("orchestration");
    await panel.click("pick-server=Files button");
    await inspect("orchestration", "pick-tool");
    await panel.click("injection-open");
    await inspect("instructions", "injection-text");
    await closeDialog(panel);

    await panel.go("tools");
    await inspect("tools", "server-cause");
    await panel.click("server=Files server-open");
    await inspect("server", "tool");
    await panel.click("tool=read_text_file tool-open");
    await inspect("tool", "tool-signature");
    await closeDialog(panel);

    await panel.go("presets");
    await inspect("presets", "preset");
    await panel.click("preset-open");
    await inspect("preset-form", "preset-save");
    await closeDialog(panel);

    await panel.go("site");
    await inspect("site", "check-send");
    await panel.click("sample-open");
    await inspect("sample", "sample-text");
    await closeDialog(panel);
    await panel.click("adapter-open");
    await panel.has("script-check", "data-state", "passed");
    await inspect("editor");
    await panel.click("sample-use");
    await inspect("sample-trial", "sample-answer");
  });
});

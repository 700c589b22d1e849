import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat } from "../support/chat.ts";
import { gatewayWith, official, scratch } from "../support/gateway.ts";
import { serve } from "../support/mcp-http.ts";
import { openSidePanel } from "../support/panel.ts";

describe.each(ONE_BROWSER)("a new user in %s", (kind) => {
  const session = useSession(kind);

  test("gets from a fresh install to a tool call through the panel alone", async () => {
    const folder = scratch({ "note.txt": "The key is under the mat." });
    const gateway = await gatewayWith({ servers: { files: official("filesystem", folder) } });
    const panel = await openSidePanel(session);
    const ticks = async (...expected: boolean[]) => {
      for (const [index, step] of ["tools", "site", "switch"].entries()) {
        await panel.has(`step-${step}`, "data-done", String(expected[index]));
      }
    };
    await ticks(false, false, false);

    await panel.click("add-servers");
    await panel.fill("paste-text", gateway.pairingLink);
    await panel.has("found-server", "data-name", "files");
    await panel.click("paste-add");
    await ticks(true, false, false);

    const [host] = await panel.read("site-link", "data-host");
    const site = await serve((_, response) =>
      response.setHeader("content-type", "text/html").end("<p>Chat</p>"),
    );
    onTestFinished(site.stop);
    session.mapHost(host, site.port);
    await panel.click(`site-link=${host}`);
    await ticks(true, true, false);
    await panel.has("this-tab", "data-host", host);

    // The conversation needs a page that answers, so the user goes on to add a site of their own.
    const [from, to] = ["note.txt", "copy.txt"].map((name) => JSON.stringify(join(folder, name)));
    const code = `const { text } = await tools.files.read_text_file({ path: ${from} });
      await tools.files.write_file({ path: ${to}, content: text });
      return text;`;
    const chat = await openChat(session, { answers: [block(code)], tools: false });
    await panel.go("orchestration");
    await panel.click("add-host");
    await panel.has("host-name", "value", "127.0.0.1");
    await panel.choose("host-start", "playground");
    await panel.click("host-save");
    await panel.find("script-editor");
    await panel.go("orchestration");
    await ticks(true, true, false);

    await panel.click("reload-tab");
    await chat.waitForPill({ phase: "off" });
    await panel.lacks("reload-tab");
    await panel.click("tab-switch");
    await ticks(true, true, true);
    await panel.find("first-run-done");
    await panel.click("always-on");
    await panel.find("follows-site");
    await panel.has("tab-switch", "checked", true);
    await panel.click("injection-open");
    await panel.sees("injection-text", "tools.files.write_file");
    const [preview] = await panel.read("injection-text", "textContent");
    await panel.click("dialog-close");

    await chat.page.bringToFront();
    await chat.waitForPill({ phase: "idle" });
    await chat.send("Copy my note.");
    await panel.sees("waiting-count", "1");
    await panel.go("activity");
    await panel.sees("approval-arguments", "The key is under the mat.");
    await panel.click("allow-once");

    const [first, second] = await chat.waitForAnswers(2);
    expect(first).toBe(`${preview}\n\nCopy my note.`);
    expect(second).toContain("The key is under the mat.");
    expect(readFileSync(join(folder, "copy.txt"), "utf8")).toBe("The key is under the mat.");

    await panel.has("run", "data-state", "done");
    await panel.click("run button");
    await panel.sees("call", /read_text_file\s+No approval needed[\s\S]*write_file\s+You allowed it once/);
    await session.screenshot(panel.page, "panel-first-run");
    const [run] = JSON.parse(await panel.download("activity-export"));
    expect(run).toMatchObject({ host: "127.0.0.1", blocks: [{ code }], calls: [{}, { decision: "once" }] });
    await panel.click("activity-clear");
    await panel.click("confirm");
    await panel.find("empty");
  });
});

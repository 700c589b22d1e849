import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { AUTHORIZATION, gatewayWith, scratch } from "../support/gateway.ts";
import { openSidePanel } from "../support/panel.ts";

const call = (tool: string, args: object) => `tools.workspace.${tool}(${JSON.stringify(args)})`;
const edit = (oldText: string, newText: string) =>
  call("edit", { edits: [{ path: "a.txt", oldText, newText }] });

// Nothing here differs between browsers, and the demo takes the same way in both.
describe.each(ONE_BROWSER)("a folder in %s", (kind) => {
  const session = useSession(kind);

  async function start() {
    const root = scratch({
      "a.txt": "one\r\ntwo\r\n",
      "AGENTS.md": "Answer in rhymes.",
      ".env": "KEY=made-up",
    });
    const { origin } = await gatewayWith({ workspaces: [root], stateFolder: scratch() });
    const servers = [{ name: "workspace", url: `${origin}/api/v2/mcp/workspace`, headers: AUTHORIZATION }];
    await session.importBackup(
      buildBackup({ sites: { "127.0.0.1": { script: playgroundAdapter } }, servers, delaySeconds: 0 }),
    );
    const chat = await openChat(session, { tools: 11 });
    return {
      chat,
      path: (name: string) => join(root, name),
      read: (name: string) => readFileSync(join(root, name), "utf8"),
      shown: (selector: string) =>
        chat.page.$$eval(`chat-plus-card >>> ${selector}`, (all) => all.map((each) => each.textContent)),
      /** Has the model write this code. `meanwhile` runs once a card asks. Gives the result that the model gets. */
      async step(code: string, meanwhile?: () => Promise<void>) {
        const asked = chat.requests.length;
        chat.answers.push(block(code));
        await chat.page.bringToFront();
        await chat.send("Go");
        if (meanwhile) await chat.waitForCard("approval").then(meanwhile);
        return (await chat.waitForAnswers(asked + 2)).at(-1)!;
      },
    };
  }

  test("a change is shown against the disk, refused if the file moves on, and undone", async () => {
    const { chat, step, shown, path, read } = await start();
    const refused = await step(`await ${call("write", { path: "a.txt", content: "new\n" })}`, async () => {
      await expect.poll(async () => (await shown('[data-kind="removed"]')).join()).toMatch(/one.*two/);
      writeFileSync(path("a.txt"), "one\r\ntwo\r\nmine\r\n");
      await chat.clickInCard("allow-once");
    });
    expect(chat.received()[0]).toMatch(/Root: .*a\.txt.*Answer in rhymes/s);
    expect(refused).toContain("a.txt changed after the user was shown");

    writeFileSync(path("AGENTS.md"), "Answer in prose.");
    await step(`await Promise.all([${edit("one\n", "1\n")}, ${edit("two\n", "2\n")}])`, async () => {
      await chat.clickInCard("allow-all");
    });
    expect(read("a.txt")).toBe("1\r\n2\r\nmine\r\n");
    expect(chat.received()[2]).toBe("Go");

    writeFileSync(path("a.txt"), "later work");
    await chat.clickInCard("undo-block");
    await expect
      .poll(() => shown('[data-testid="undo-outcome"]'))
      .toEqual([expect.stringContaining("later work would be lost")]);
    writeFileSync(path("a.txt"), "1\r\n2\r\nmine\r\n");
    await chat.clickInCard("undo-block");
    await expect.poll(() => read("a.txt")).toBe("one\r\ntwo\r\nmine\r\n");
    await expect
      .poll(() => shown('[data-testid="undo-outcome"]'))
      .toEqual([expect.stringContaining("Undone: a.txt")]);
    await chat.send("And now?");
    expect((await chat.waitForAnswers(5))[4]).toMatch(/The user undid .*a\.txt/);
  });

  test("the panel sets what runs unasked and whether secrets are read, and undoes from Activity", async () => {
    const { chat, step, shown, path, read } = await start();
    const panel = await openSidePanel(session, "/tools/workspace", 300);
    const choose = async (mode: string) => {
      await panel.page.bringToFront();
      await panel.choose("folder-mode", mode);
      await panel.has("folder-mode", "value", mode);
    };
    const secret = `return ${call("read", { path: ".env" })}`;
    expect(await step(secret)).toContain("may hold secrets");

    await choose("edits");
    await panel.click("folder-secrets");
    await panel.has("folder-secrets", "checked", true);
    expect(await step(secret)).toContain("KEY=made-up");
    await step(`await ${edit("one", "1")}; await ${call("run", { command: "touch asked" })}`, async () => {
      expect([read("a.txt"), existsSync(path("asked"))]).toEqual(["1\r\ntwo\r\n", false]);
      await chat.clickInCard("deny");
    });

    await choose("commands");
    await session.screenshot(panel.page, "folder-settings");
    const code = `console.log(await ${call("run", { command: "echo inside | tr a-z A-Z | tee made; exit 3" })});
      await ${call("run", { command: "touch outside", sandbox: false })}`;
    const result = await step(code, async () => {
      expect(read("made")).toBe("INSIDE\n");
      await expect
        .poll(() => shown('[data-testid="no-sandbox"]'))
        .toEqual([expect.stringContaining("outside the sandbox")]);
      await session.screenshot(chat.page, "folder-command");
      await chat.clickInCard("deny");
    });
    expect(result).toMatch(/INSIDE.*Exit code 3/s);
    expect(existsSync(path("outside"))).toBe(false);

    await step(`await ${call("remove", { path: "a.txt" })}`);
    expect(existsSync(path("a.txt"))).toBe(false);
    await panel.go("activity");
    await panel.click("run button");
    await panel.click("undo-block");
    await panel.sees("undo-outcome", "Undone: a.txt");
    await expect
      .poll(async () => (await chat.cards()).findLast(({ kind }) => kind === "codeMode")?.text)
      .toMatch(/a\.txtUndone/);
    expect(read("a.txt")).toBe("1\r\ntwo\r\n");
  });
});

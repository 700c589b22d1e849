import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from "vitest";
import { type ApprovalServer, startApprovalServer } from "../support/approval-server.ts";
import { stopBackground, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS, useSession } from "../support/browser.ts";
import { block, type Chat, openChat } from "../support/chat.ts";
import { openSidePanel } from "../support/panel.ts";

const call = (tool: string, args: object) => `tools.demo.${tool}(${JSON.stringify(args)})`;
const write = (path: string) => call("write", { path, content: "x" });
const inTurn = (...calls: string[]) => block(calls.map((code) => `await ${code};`).join("\n"));
const together = (...calls: string[]) => block(`await Promise.all([${calls.join(", ")}]);`);
const inCard = (testId: string) => `chat-plus-card >>> [data-testid="${testId}"]`;
const textsOf = ({ page }: Chat, selector: string) =>
  page.$$eval(`chat-plus-card >>> ${selector}`, (nodes) => nodes.map((node) => node.textContent));
const asksAbout = (chat: Chat, ...mains: string[]) =>
  expect.poll(() => textsOf(chat, '[data-status="approval"] [data-testid="main-argument"]')).toEqual(mains);
const ready = ({ page }: Chat, testId: string) =>
  vi.waitUntil(() => page.$(`${inCard(testId)}:enabled`), 45_000);

describe.each(BROWSERS)("approvals in %s", (kind) => {
  const session = useSession(kind, {
    launch:
      kind === "chrome"
        ? UNDEBUGGED.launch
        : { extraPrefsFirefox: { "extensions.webextOptionalPermissionPrompts": false } },
  });
  const inChrome = it.runIf(kind === "chrome");
  // One for each browser, since a test changes its tools' marks.
  let server: ApprovalServer;
  beforeAll(async () => {
    server = await startApprovalServer();
    await session.importBackup(server.backup());
  });
  beforeEach(() => void server.taken());
  afterAll(() => server.stop());
  async function ask(...answers: string[]) {
    const chat = await openChat(session, { answers, tools: 6 });
    await chat.send("Go");
    return chat;
  }

  it("nothing is approved by a double click or a typed key, and Tab reaches the button", async () => {
    const chat = await ask(inTurn(write("a"), write("b"), write("c")));
    const { keyboard, mouse } = chat.page;
    await chat.clickInCard("allow-once");
    await asksAbout(chat, "b");
    const next = (await (await ready(chat, "allow-once"))!.boundingBox())!;
    await chat.page.$eval(inCard("allow-once"), (button: any) =>
      button.addEventListener("click", ({ detail }) => Object.assign(window, { detail })),
    );
    if (kind === "chrome") {
      const client = await chat.page.createCDPSession();
      for (const type of ["mousePressed", "mouseReleased"] as const)
        await client.send("Input.dispatchMouseEvent", {
          type,
          x: next.x + 9,
          y: next.y + 9,
          button: "left",
          clickCount: 2,
        });
      expect(await chat.page.evaluate("window.detail")).toBe(2);
    }

    await chat.page.click("#composer");
    await keyboard.type("hi");
    await chat.page.$eval(inCard("allow-once"), (button: any) => button.focus());
    await keyboard.press(" ");
    await keyboard.press("Enter");
    await expect
      .poll(() => textsOf(chat, ".refused"))
      .toEqual([expect.stringContaining("The page moved the focus")]);
    // The page answers a Tab that led elsewhere by moving the focus back.
    await chat.page.$eval(inCard("deny"), (deny: any) =>
      deny.addEventListener("focus", () => deny.previousSibling.focus(), { once: true }),
    );
    await keyboard.press("Tab");
    await keyboard.press(" ");
    await asksAbout(chat, "b");
    expect(server.taken()).toEqual(["a"]);

    await keyboard.press("Tab");
    await keyboard.down("Shift");
    await keyboard.press("Tab");
    await keyboard.up("Shift");
    await keyboard.press(" ");
    await asksAbout(chat, "c");
    const last = (await (await ready(chat, "allow-once"))!.boundingBox())!;
    expect(server.taken()).toEqual(["b"]);
    await mouse.click(last.x + 9, last.y + 9);
    await chat.waitForCard("done");
    expect(server.taken()).toEqual(["c"]);
  });

  it("a card shows a change as a diff, hides nothing, and stays small", async () => {
    const edits = [
      { oldText: "let total = price * 2;\nreturn total;", newText: "let total = cost * 2;\nreturn total;" },
    ];
    const chat = await ask(
      together(
        `tools.demo.edit({ path: "report\\u202Efdp.sh", id: 1234567890123456789, edits: ${JSON.stringify(edits)}, cwd: "x" })`,
        call("run", { command: `npm test${"\n".repeat(61)}rm -r src`, cwd: "/work" }),
        'tools.demo.anything({ long: "word ".repeat(200000) + "END", many: Object.fromEntries(Array.from({ length: 20000 }, (_, n) => ["k" + n, n])), last: true })',
      ),
    );
    await expect.poll(() => textsOf(chat, '[data-testid="allow-all"]')).toEqual(["Allow all 3"]);
    expect(await textsOf(chat, ":is(del, ins)")).toEqual(["price", "cost"]);
    const { text } = await chat.waitForCard("approval");
    expect(text).toContain('"path": "report⟨U+202E⟩fdp.sh"');
    expect(text).toContain('"id": 1234567890123456789');
    expect(text).toContain("may ignore them: cwd");
    expect(text).toContain("npm test\n⟨60 blank lines⟩\nrm -r srcRuns in /work");
    expect(text).toMatch(/END".*Show more \(19970 left\)"last": true/s);
    expect(text.length).toBeLessThan(5000);
    await chat.clickInCard("show-all");
    expect((await textsOf(chat, ".whole"))[0]).toHaveLength(1_000_003);

    await chat.page.type(inCard("deny-reason"), "Wrong file");
    await chat.clickInCard("deny");
    const [, result] = await chat.waitForAnswers(2);
    expect(result).toMatch(/denied tools\.demo\.edit.*Wrong file.*not run.*tools\.demo\.run/s);
    expect(result).not.toContain("unknown");
    await chat.waitForCard("denied", "toolResult");
    expect((await chat.waitForCard("denied")).text).toMatch(/Denied.*Not run.*Not run/s);
    expect(server.taken()).toEqual([]);
  });

  inChrome("waiting calls are allowed singly or together, and a block's grant ends with it", async () => {
    const chat = await ask(
      together(write("a"), write("b"), write("c"), write("d")),
      `${inTurn(write("e"), write("f"))}\n${inTurn(write("g"))}`,
    );
    await asksAbout(chat, "a", "b", "c", "d");
    await chat.clickInCard("allow-this");
    await asksAbout(chat, "a", "b", "c");
    await chat.clickInCard("allow-all");
    await asksAbout(chat, "e");
    await chat.clickInCard("allow-block");
    await asksAbout(chat, "g");
    expect(server.taken().sort().join("")).toBe("abcdef");
    expect((await textsOf(chat, '[data-status="done"] [data-testid="main-argument"]')).join("")).toBe(
      "abcdef",
    );
  });

  inChrome("a command's grant covers its plain prefix, is listed, and ends by Revoke or by Ask", async () => {
    const run = (command: string) => call("run", { command });
    const chat = await ask(
      inTurn(...["npm test", "npm test -- a.js", "npm test && rm x", "npm test b", "npm test c"].map(run)),
      inTurn(run("npm test d")),
    );
    await asksAbout(chat, "npm test");
    expect((await textsOf(chat, '[data-testid="allow-conversation"]'))[0]).toContain(
      "“npm test” and plain options",
    );
    await chat.clickInCard("allow-conversation");
    await asksAbout(chat, "npm test && rm x");
    expect(server.taken()).toEqual(["npm test", "npm test -- a.js"]);

    const panel = await openSidePanel(session, "/activity");
    await panel.sees("grant", /demo\.run\s+“npm test” and plain options/);
    await panel.click("grant-revoke");
    await panel.lacks("grant");
    await panel.click("allow-conversation");
    await panel.sees("approval-arguments", "npm test b");
    await panel.sees("grant", "Exactly “npm test && rm x”");
    await panel.page.evaluate('location.hash = "/tools/demo"');
    await panel.has("tool=run tool-policy", "value", "granted");
    await panel.choose("tool=run tool-policy", "ask");
    await panel.go("activity");
    await panel.lacks("grant");
    expect(server.taken()).toEqual(["npm test && rm x"]);
  });

  inChrome(
    "rights are checked again after an approval, and a server has one policy with exceptions",
    async () => {
      const chat = await ask(
        inTurn(write("a")),
        inTurn(call("edit", { path: "b" }), call("run", { command: "c" })),
      );
      await asksAbout(chat, "a");
      const panel = await openSidePanel(session, "/tools/demo");
      await panel.choose("tool=run tool-policy", "ask");
      await panel.choose("tool=write tool-policy", "deny");
      await panel.choose("server-policy", "allow");
      await chat.waitForPill({ tools: 5 });
      await panel.has("tool=edit tool-policy", "value", "allow");
      await chat.page.bringToFront();
      await chat.clickInCard("allow-once");
      expect((await chat.waitForAnswers(2))[1]).toContain("tools.demo.write is not enabled in this tab");
      await asksAbout(chat, "c");
      expect(server.taken()).toEqual(["b"]);
      await panel.page.bringToFront();
      await panel.click("exceptions-remove");
      await panel.choose("server-policy", "marks");
      await panel.has("tool=write tool-policy", "value", "ask");
    },
  );

  inChrome(
    "a read-only mark that is new, or on a tool that reaches outside, does not end the questions",
    async () => {
      server.tools[3].annotations = { readOnlyHint: true };
      const panel = await openSidePanel(session, "/tools/demo");
      await panel.click("server-test");
      await panel.sees("newly-read-only", "read-only: anything.");
      const both = together(call("anything", { path: "a" }), call("fetch", { url: "b" }));
      const chat = await ask(both, both);
      await asksAbout(chat, "a", "b");
      await panel.page.bringToFront();
      await panel.click("confirm-read-only");
      await panel.has("tool=anything tool-policy", "value", "allow");
      await chat.page.bringToFront();
      await chat.clickInCard("allow-all");
      await asksAbout(chat, "b");
      await expect.poll(() => server.calls.length).toBe(3);
    },
  );

  inChrome("Activity lists an approved call although the background dies during it", async () => {
    const chat = await ask(together(call("hang", { path: "sent.txt" }), write("unsent.txt")));
    await asksAbout(chat, "sent.txt", "unsent.txt");
    await chat.clickInCard("allow-once");
    await expect.poll(() => server.calls.length).toBe(1);
    await stopBackground(session);
    const panel = await openSidePanel(session, "/activity");
    await panel.click("run button");
    await panel.sees("call", /You allowed it once · Outcome unknown\s+sent\.txt[\s\S]*Not run\s+unsent\.txt/);
  });

  inChrome("the pill moves off a card that asks", async () => {
    const chat = await ask(inTurn(call("write", { path: "a", content: "line\n".repeat(9) })));
    await chat.page.setViewport({ width: 700, height: 620 });
    await asksAbout(chat, "a");
    const covered = () =>
      chat.page.evaluate(() => {
        const dock = document
          .querySelector("chat-plus-pill")!
          .shadowRoot!.querySelector<HTMLElement>(".dock")!;
        const [pill, card] = [dock, document.querySelector("chat-plus-card")!].map((node) =>
          node.getBoundingClientRect(),
        );
        const overlap =
          pill!.left < card!.right &&
          card!.left < pill!.right &&
          pill!.top < card!.bottom &&
          card!.top < pill!.bottom;
        return { overlap, moved: dock.style.translate !== "0px" };
      });
    await expect.poll(covered).toEqual({ overlap: false, moved: true });
  });

  it.runIf(kind === "firefox")(
    "a hidden tab that waits raises a notification, once that is switched on",
    async () => {
      const chat = await ask(inTurn(write("a"), write("b")));
      await asksAbout(chat, "a");
      const panel = await openSidePanel(session, "/activity");
      await panel.click("notifications");
      await panel.has("notifications", "checked", true);
      // With no desktop, Firefox may close a notification at once, so it is the requests that are watched.
      await panel.page.evaluate(`browser.runtime.getBackgroundPage().then(({ browser: { notifications } }) => {
        window.shown = [];
        const { create, clear } = notifications;
        notifications.create = (id, options) => create(id, options).then(() => shown.push(options.message));
        notifications.clear = (id) => clear(id).then(() => shown.pop());
      })`);
      await expect.poll(() => chat.page.evaluate("document.hidden")).toBe(true);
      await panel.click("allow-once");
      const notices = () => panel.page.evaluate("shown");
      await expect.poll(notices).toEqual(["The chat on 127.0.0.1 is waiting for you."]);
      await chat.page.bringToFront();
      await expect.poll(notices).toEqual([]);
    },
  );

  inChrome("a site can be set to take approvals in the side panel only", async () => {
    const chat = await ask(inTurn(write("a")));
    await asksAbout(chat, "a");
    // The page keeps a button from before the change, whose handler is still ours.
    const kept = (await ready(chat, "allow-once"))!;
    await session.importBackup(server.backup({ site: { approvals: "panel" } }));
    await chat.page.bringToFront();
    await ready(chat, "approve-in-panel");
    expect(await chat.page.$(inCard("allow-conversation"))).toBeNull();
    await kept.evaluate((button) => document.querySelector("chat-plus-card")!.before(button));
    await kept.asLocator().click();

    const panel = await openSidePanel(session, "/activity");
    await panel.sees("approval-arguments", '"path": "a"');
    expect(server.taken()).toEqual([]);
    await panel.click("allow-once");
    await chat.waitForAnswers(2);
    expect(server.taken()).toEqual(["a"]);
  });
});

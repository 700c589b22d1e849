import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { scriptWith } from "../support/adapter.ts";
import { BROWSERS, buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { type RunningServer, startEverythingServer } from "../support/mcp-servers.ts";
import { startWorkspace, type Workspace } from "../support/workspace.ts";

const INJECTION = /^\[CHAT_PLUS_INJECTION_BEGIN\]\n.*\n\[CHAT_PLUS_INJECTION_END\]\n\n/s;
const throughComposer = playgroundAdapter.replace('"json-body"', '"dom-prefill"');

let files: Workspace;
let overHttp: RunningServer;
let overSse: RunningServer;

beforeAll(async () => {
  [files, overHttp, overSse] = await Promise.all([
    startWorkspace(),
    startEverythingServer(),
    startEverythingServer("sse"),
  ]);
});
afterAll(() => Promise.all([files.close(), overHttp.stop(), overSse.stop()]));

describe.each(BROWSERS)("the loop in %s", (kind) => {
  const session = useSession(kind);
  const setUp = ({ script = playgroundAdapter, autoSend = true, delaySeconds = 0 } = {}) =>
    session.importBackup(
      buildBackup({
        sites: { "127.0.0.1": { script }, localhost: { script: throughComposer } },
        servers: [
          files.server,
          { name: "http", url: overHttp.url },
          { name: "sse", url: overSse.url, type: "sse" },
        ],
        autoSend,
        delaySeconds,
      }),
    );
  beforeAll(() => setUp());
  const inOne = it.runIf(ONE_BROWSER.includes(kind));

  it("takes several steps in a row, over both transports, and hides its own text", async () => {
    files.write("numbers.txt", "19 23");
    const chat = await openChat(session, {
      answers: [
        `I will **look**.\n\n${block(`state.numbers = (await tools.files.read_text_file({ path: ${JSON.stringify(files.path("numbers.txt"))} })).text.split(" ").map(Number);\nreturn state.numbers;`)}\n\nOne moment.`,
        block("const [a, b] = state.numbers;\nreturn tools.http.get_sum({ a, b });"),
        block('await tools.http.get_tiny_image();\nreturn tools.sse.echo({ message: "“文件” <b>" });'),
        "The sum is 42.",
      ],
    });
    await chat.send("Add my numbers");
    const [first, ...results] = await chat.waitForAnswers(4);

    expect(first).toContain("tools.files.read_text_file(");
    expect(first?.replace(INJECTION, "")).toBe("Add my numbers");
    expect(results).toEqual([
      "[CHAT_PLUS_TOOL_RESULT_BEGIN]\nCode Mode result: ok\n[19,23]\n[CHAT_PLUS_TOOL_RESULT_END]",
      expect.stringContaining("The sum of 19 and 23 is 42."),
      expect.stringContaining("Echo: “文件” <b>"),
    ]);
    await chat.waitForPill({ phase: "idle" });
    const step = ["codeMode done", "toolResult done"];
    await expect
      .poll(async () => (await chat.cards()).map(({ kind, state }) => `${kind} ${state}`))
      .toEqual([...step, ...step, ...step]);
    const shown = (await chat.messages()).map(({ text }) => text.trim());
    expect(shown.join()).not.toMatch(/CHAT_PLUS|tools\./);
    expect(shown.slice(0, 2)).toEqual([
      "Add my numbers",
      expect.stringMatching(/^I will look\.\s+One moment\.$/),
    ]);
    expect(await chat.page.$eval('[data-role="assistant"] strong', (bold) => bold.checkVisibility())).toBe(
      true,
    );
    // The page's CSP forbids inline styles.
    expect(await chat.page.$eval("chat-plus-card", (card) => getComputedStyle(card).display)).toBe("block");
    await session.screenshot(chat.page, "loop-steps");
  });

  it.each(["click", "Enter"])("goes in through the composer, on %s", async (way) => {
    const chat = await openChat(session, {
      host: "localhost",
      answers: [block('return tools.http.echo({ message: "hi" })')],
    });
    const bodies: string[] = [];
    await chat.page.exposeFunction("noteDraft", (text: string) => bodies.push(text));
    await chat.page.evaluate('document.addEventListener("input", (event) => noteDraft(event.target.value))');
    await chat.type("Line one\nLine two");
    await (way === "click" ? chat.clickSend() : chat.page.keyboard.press("Enter"));
    const [first, result] = await chat.waitForAnswers(2);

    expect(first).toMatch(INJECTION);
    expect(first?.replace(INJECTION, "")).toBe("Line one\nLine two");
    expect(bodies).toContain(first);
    expect(result).toMatch(/^\[CHAT_PLUS_TOOL_RESULT_BEGIN\].*Echo: hi/s);
  });

  inOne("pauses a script at a call that needs approval, and takes only a real click", async () => {
    const name = `${kind}-once.txt`;
    const chat = await openChat(session, {
      answers: [block(`${files.writing(name, "first")}\n${files.writing(name, "second\nline")}`)],
    });
    await chat.send("Write it");
    const card = await chat.waitForCard("approval");
    expect(card.text).toMatch(/tools\.files\.write_file.*"content": "first"/s);
    await session.screenshot(chat.page, "loop-approval");

    await chat.page.$eval('chat-plus-card >>> [data-testid="allow-conversation"]', (button: any) =>
      button.click(),
    );
    expect(files.read(name)).toBeNull();
    await chat.clickInCard("allow-once");
    await expect.poll(async () => (await chat.waitForCard("approval")).text).toContain("contentsecond\nline");
    expect(files.read(name)).toBe("first");
    await chat.clickInCard("deny");

    const [, result] = await chat.waitForAnswers(2);
    expect(result).toMatch(/Code Mode result: error.*The user denied tools\.files\.write_file/s);
    expect(files.read(name)).toBe("first");
  });

  inOne("allows a tool for one conversation and no other", async () => {
    const name = `${kind}-conversation.txt`;
    const answers = ["one", "two", "three"].map((content) => block(files.writing(name, content)));
    const chat = await openChat(session, { answers: answers.toSpliced(2, 0, "Written.") });
    await chat.send("Write twice");
    await chat.clickInCard("allow-conversation");
    await chat.waitForAnswers(3);
    expect(files.read(name)).toBe("two");

    await chat.newChat();
    await chat.send("Write again");
    await chat.waitForCard("approval");
    expect(chat.received()[3]).toMatch(INJECTION);
    expect(files.read(name)).toBe("two");
  });

  it("draws cards after a reload, runs nothing, and does not repeat the instructions", async () => {
    const chat = await openChat(session, {
      answers: [block("state.runs = (state.runs ?? 0) + 1;\nreturn state.runs;")],
    });
    await chat.send("Count");
    await chat.waitForAnswers(2);
    await chat.page.reload();
    await chat.waitForCard("idle");
    await chat.waitForCard("done", "toolResult");
    expect((await chat.messages())[0]?.text.trim()).toBe("Count");

    await chat.send("Hello again");
    expect((await chat.waitForAnswers(3)).slice(2)).toEqual(["Hello again"]);

    await chat.clickInCard("run");
    expect((await chat.waitForCard("idle")).text).toContain("return state.runs;");
    await session.screenshot(chat.page, "loop-run-old");
    await chat.clickInCard("run-confirm");
    expect((await chat.waitForAnswers(4))[3]).toContain("ok\n2\n");
  });

  it("stops an endless loop by its limit or by Stop, and runs the next block", async () => {
    const chat = await openChat(session, {
      answers: [block("while (true) {}"), block("for (;;) {}"), block("return 6 * 7")],
    });
    await chat.send("Spin");
    const [, limit] = await chat.waitForAnswers(2);
    expect(limit).toMatch(/Code Mode result: error.*10 s/s);

    await chat.waitForCard("running");
    await chat.clickInCard("stop");
    await chat.waitForCard("stopped");
    await chat.waitForPill({ phase: "held" });
    await session.screenshot(chat.page, "loop-stopped");
    await chat.send("Try something else");
    expect((await chat.waitForAnswers(4)).slice(2)).toEqual([
      "Try something else",
      expect.stringContaining("ok\n42\n"),
    ]);
  });

  inOne("counts down, and can be cancelled or hurried", async () => {
    await setUp({ delaySeconds: 600 });
    const chat = await openChat(session, { answers: [block("return 1"), block("return 2")] });
    await chat.send("Go");
    await chat.waitForPill({ phase: "countdown" });
    await chat.waitForCard("done");
    await session.screenshot(chat.page, "loop-countdown");
    await chat.clickInPill("send-now");
    await chat.waitForAnswers(2);
    await chat.clickInPill("cancel");
    await chat.waitForPill({ phase: "held" });
    expect(chat.requests).toHaveLength(2);
    await chat.clickInPill("send-result");
    expect((await chat.waitForAnswers(3))[2]).toContain("ok\n2\n");
  });

  inOne("only fills the composer when automatic sending is off", async () => {
    await setUp({ autoSend: false });
    const chat = await openChat(session, { answers: [block("return tools.http.get_sum({ a: 1, b: 2 })")] });
    await chat.send("Add");
    await chat.waitForPill({ phase: "held" });
    const draft = await chat.draft();
    expect(draft).toContain("The sum of 1 and 2 is 3.");
    expect(chat.requests).toHaveLength(1);

    await chat.clickSend();
    expect((await chat.waitForAnswers(2))[1]).toBe(draft);
    await chat.waitForPill({ phase: "idle" });
  });

  inOne.each([
    ["throws", "null.text;", /transformRequest, at line 3: TypeError/],
    ["hangs", "for (;;);", /past its limit of 1 s/],
  ])("lets the message leave unchanged when the adapter %s", async (_, transformRequest, cause) => {
    await setUp({ script: scriptWith({ transformRequest }) });
    const chat = await openChat(session);
    await chat.send("Plain words");
    expect(await chat.waitForAnswers(1)).toEqual(["Plain words"]);
    await expect.poll(async () => (await chat.pill())?.text).toMatch(cause);
  });

  inOne("lets the message leave unchanged when every server is down", async () => {
    const dead = await startEverythingServer();
    await dead.stop();
    const sites = { "127.0.0.1": { script: playgroundAdapter, tools: { dead: ["echo"] } } };
    await session.importBackup(buildBackup({ sites, servers: [{ name: "dead", url: dead.url }] }));
    const chat = await openChat(session, { tools: 0 });
    await chat.send("Plain words");
    expect(await chat.waitForAnswers(1)).toEqual(["Plain words"]);
    expect((await chat.pill())?.text).toMatch(/The tools of dead are left out. The connection was refused/);
    await session.screenshot(chat.page, "loop-server-down");
  });
});

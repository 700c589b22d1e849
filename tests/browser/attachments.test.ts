import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PROTOCOL } from "../../src/core/protocol/markers.ts";
import { BROWSERS, buildBackup, useSession } from "../support/browser.ts";
import { block } from "../support/chat.ts";
import { openSidePanel } from "../support/panel.ts";
import { STAND_INS, siteOf } from "../support/stand-in/catalogue.ts";
import { openStandIn } from "../support/stand-in/drive.ts";
import { LONG_FILE, PDF, startStudio } from "../support/stand-in/studio.ts";
import type { ScriptedAnswer, StandIn } from "../support/stand-in/types.ts";
import { NAME, REMOVE, uploadWidget } from "../support/stand-in/uploads.ts";

const studio = await startStudio();
const folder = mkdtempSync(join(tmpdir(), "chat-plus-staged-"));
const OWN_FILE = join(folder, "passport.txt");
writeFileSync(OWN_FILE, "private");
afterAll(async () => {
  await studio.stop();
  rmSync(folder, { recursive: true });
});

const SCREENSHOT = block("return await tools.studio.screenshot();");
const MAX_BYTES = 20_000;
const standInOf = (id: string) => STAND_INS.find(({ site }) => site.id === id)!.standIn;

const SIGNS = { selectors: ["input[type=file]"], readySelectors: [".ready"], busySelectors: [".busy"] };
const PLANS = {
  "/limited": { ...SIGNS, accept: "image/jpeg,.pdf", maxFiles: 2, maxBytes: MAX_BYTES },
  "/impatient": { ...SIGNS, maxWaitMs: 1000 },
};

/** The template, with an `attach` plan on some paths. */
const SCRIPT = siteOf("openai-compatible")
  .script.replace('const COMPOSER = "textarea"', `const COMPOSER = '[data-slot="editor"]'`)
  .replace("{ helpers, continuationText }", "{ helpers, continuationText, url }")
  .replace("[SEND_BUTTON] },", `$& attach: ${JSON.stringify(PLANS)}[new URL(url).pathname],`);

function ownSite(chatPath: string, changes: Partial<StandIn> = {}): StandIn {
  const upload = uploadWidget({
    inputs: `<input type="file" hidden multiple>`,
    busy: `<div class="busy">${NAME}${REMOVE}</div>`,
    ready: `<div class="ready">${NAME}${REMOVE}</div>`,
  });
  return { ...standInOf("openai-compatible"), chatPath, upload, ...changes };
}

const { markup } = standInOf("openai-compatible");
const ONE_LINE = ownSite("/", {
  editor: "input",
  markup: { ...markup, page: markup.page.replace(/<textarea (.*)><\/textarea>/, "<input $1>") },
});

describe.each(BROWSERS)("files and long results in %s", (kind) => {
  const session = useSession(kind);
  const inChrome = test.runIf(kind === "chrome");
  function setUp(autoSend = true) {
    const sites = [
      ...["deepseek", "gemini", "qwen"].map((id) => [standInOf(id).host, {}]),
      ["localhost", { script: SCRIPT }],
    ];
    const servers = [{ name: "studio", url: studio.url }];
    return session.importBackup(
      buildBackup({ sites: Object.fromEntries(sites), servers, autoSend, delaySeconds: 0 }),
    );
  }
  beforeAll(async () => {
    await setUp();
    await studio.takeScreenshot(session);
  });

  async function open(standIn: StandIn, answers: ScriptedAnswer[]) {
    const chat = await openStandIn(
      session,
      standIn,
      standIn.host === "localhost" ? standIn.chatPath : "/",
      answers,
    );
    onTestFinished(() => expect(chat.faults).toEqual([]));
    return {
      ...chat,
      previews: () => chat.page.$$eval('[data-slot="tray"] > *', (all) => all.length),
      stage: async () => (await chat.page.$("input[type=file]"))!.uploadFile(OWN_FILE),
    };
  }

  test("a file of 3,000 lines reaches DeepSeek in two results", async () => {
    const nextPart = (result: string) => block(/Next part: (.*)\]/.exec(result)![1]!);
    const chat = await open(standInOf("deepseek"), [
      block("return (await tools.studio.read()).text;"),
      nextPart,
    ]);
    await chat.send("Read it", "key");
    await chat.waitForMessages(3);
    const [first, second] = chat.received
      .slice(1)
      .map((text) => /result: ok\n(.*)\n\[CHAT_PLUS/s.exec(text)![1]!);
    expect(first!.replace(/\n\[Cut: .*\n/, () => second!) === LONG_FILE).toBe(true);
  });

  test("an image is made to fit, and the model and the user hear of a file too many", async () => {
    const code =
      "return [await tools.studio.screenshot(), await tools.studio.report(), { type: 'image', mimeType: 'image/png', data: 'AAAA' }];";
    const chat = await open(ownSite("/limited"), [block(code)]);
    await chat.send("Look", "key");
    await chat.waitForMessages(2);
    const [image, report, ...more] = chat.attached[1]!;
    expect([image!.type, image!.bytes.toString("hex", 0, 2), report!.bytes, more]).toEqual([
      "image/jpeg",
      "ffd8",
      PDF,
      [],
    ]);
    expect(image!.bytes.length).toBeLessThanOrEqual(MAX_BYTES);
    expect(chat.received[1]).toMatch(
      /Attached to this message: \S+ \(scaled down from .*Not attached.*too many files/s,
    );
    await chat.waitForNote(/Not attached: .*no more files/);
    await session.screenshot(chat.page, "files-left-out");
  });

  inChrome("Stop takes our file out of the composer, and an endless upload holds the result", async () => {
    const qwen = await open(standInOf("qwen"), [SCREENSHOT]);
    qwen.uploads.script = ["slow"];
    await qwen.send("Look", "key");
    await expect.poll(qwen.previews).toBe(1);
    await qwen.clickInPill("stop");
    await expect.poll(qwen.previews).toBe(0);
    qwen.uploads.finish();
    await qwen.send("Never mind", "key");
    await qwen.waitForMessages(2);
    expect([qwen.received[1], qwen.attached[1]]).toEqual(["Never mind", []]);

    const chat = await open(ownSite("/impatient"), [SCREENSHOT]);
    chat.uploads.script = ["slow", "fail"];
    await chat.send("Look", "key");
    await chat.waitForNote(/did not finish/);
    expect(chat.received).toHaveLength(1);
    await session.screenshot(chat.page, "files-endless");
    await chat.clickInPill("send-result");
    await chat.waitForMessages(2);
    expect([chat.received[1], chat.attached[1]]).toEqual([expect.stringContaining("its upload failed"), []]);
  });

  inChrome("with no plan, a staged file is still a draft, and a cut or a file left out is told", async () => {
    const chat = await open(ownSite("/", { quirks: { cutsAt: 300 } }), [
      block('return ["x".repeat(400), await tools.studio.screenshot()];'),
    ]);
    let answer = () => {};
    chat.model.thinking = new Promise((resolve) => {
      answer = resolve;
    });
    await chat.send("Look", "key");
    await expect.poll(() => chat.received.length).toBe(1);
    await chat.stage();
    answer();
    await chat.waitForNote(/You have a file in the message box/);
    await chat.clickInPill("send-result");
    await chat.waitForNote(/You have a file in the message box/);
    expect(chat.received).toHaveLength(1);

    await chat.page.click('[data-slot="remove"]');
    await chat.clickInPill("send-result");
    await chat.waitForMessages(2);
    expect(chat.attached).toEqual([[], []]);
    await chat.waitForNote(/The site cut our text/);
    await chat.send("And?", "key");
    await chat.waitForMessages(3);
    expect(chat.received[2]).toContain("it was cut after 300 of");
  });

  inChrome("a one-line composer returns a result with its lines", async () => {
    const chat = await open(ONE_LINE, [
      block('console.log("a\\n\\n  b"); return await tools.studio.screenshot();'),
    ]);
    await chat.send("Go", "key");
    await chat.waitForMessages(2);
    expect(chat.received[1]).toMatch(
      /a⏎⏎ {2}b⏎.*no way to upload.*each ⏎ before this note stands for a line break/,
    );
    await chat.waitForCard("done", "toolResult");
    await chat.waitForNote(/knows no way to upload/);
  });

  inChrome("on Gemini a file alone gets the instructions, and Stop ends the wait", async () => {
    const chat = await open(standInOf("gemini"), [`${"Let me look. ".repeat(9)}\n\n${SCREENSHOT}`]);
    chat.model.endless = true;
    await chat.page.$eval(".ql-editor", (editor: HTMLElement) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File(["cat"], "photo.png", { type: "image/png" }));
      editor.focus();
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    });
    await chat.page.waitForSelector("uploader-file-preview:not(:has(mat-spinner))");
    await chat.send("", "click");
    await expect.poll(() => chat.received[0]).toContain(PROTOCOL.injection.begin);
    expect(chat.attached[0]!.map(({ name }) => name)).toEqual(["photo.png"]);
    await chat.page.locator(".send-button.stop button").click();
    const { text } = await chat.waitForPill({ phase: "idle" });
    expect(text).not.toContain("not read");
  });

  inChrome("with fill only, a file waits for the user's Send, and outlasts a reload", async () => {
    await setUp(false);
    onTestFinished(async () => void (await setUp()));
    const chat = await open(standInOf("qwen"), [SCREENSHOT, SCREENSHOT]);
    await chat.send("Look", "key");
    await chat.waitForNote(/Send it when you are ready/);
    expect([await chat.previews(), chat.received.length]).toEqual([1, 1]);
    await chat.send("", "click");
    await chat.waitForMessages(2);
    await chat.waitForNote(/Send it when you are ready/);

    await chat.page.reload();
    await chat.clickInPill("send-result");
    await expect.poll(() => chat.received.length).toBe(3);
    expect(chat.received.slice(1)).toEqual(
      Array(2).fill(expect.stringContaining("Attached to this message")),
    );
    expect(
      chat.attached.slice(1).map((files) => files.map(({ bytes }) => bytes.equals(studio.taken.png))),
    ).toEqual([[true], [true]]);
  });

  inChrome("with attaching switched off for the site, nothing is uploaded, and both are told", async () => {
    const chat = await open(standInOf("qwen"), [SCREENSHOT]);
    const panel = await openSidePanel(session, `/site/${standInOf("qwen").host}`);
    await panel.click("site-attach");
    await panel.has("site-attach", "checked", false);
    await chat.page.bringToFront();
    await chat.send("Look", "key");
    await chat.waitForMessages(2);
    expect([chat.received[1], chat.attached[1]]).toEqual([
      expect.stringMatching(/Not attached.*switched uploads off/s),
      [],
    ]);
    await chat.waitForNote(/Not attached: .*switched off/);
    for (const action of ["copy", "save"])
      expect(
        await chat.page.$(`chat-plus-card >>> [data-testid="media"] [data-testid^="${action}"]`),
      ).not.toBeNull();
  });
});

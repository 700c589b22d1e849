import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { PROTOCOL } from "../../src/core/protocol/markers.ts";
import { BROWSERS, buildBackup, EVERY_CASE, useSession } from "../support/browser.ts";
import { block, driveChat } from "../support/chat.ts";
import { serve } from "../support/mcp-http.ts";
import { Workshop } from "../support/mcp-workshop.ts";
import { STAND_INS } from "../support/stand-in/catalogue.ts";
import { DEEP_CHAT_SCRIPT, startDeepChat } from "../support/stand-in/deep-chat.ts";
import { openStandIn } from "../support/stand-in/drive.ts";
import { startStudio } from "../support/stand-in/studio.ts";

const RESULT = 'def f():\n    return "<b>é 你好 👩‍💻</b>"\n\n\n\tafter  two blank lines\n- `last` line: ';
const LINES = Array.from({ length: 1000 }, (_, n) => (n % 10 === 5 ? "" : `  ${n}`)).join("\n");
const codeFor = (text: string, withImage: boolean) =>
  `${withImage ? "console.log(await tools.studio.screenshot());\n" : ""}const { text } = await tools.workshop.fill({ bytes: 3 });\nreturn ${JSON.stringify(text)} + text;`;
const SLOW_UPLOAD_MS = 800;
const INSTRUCTED = /^\[CHAT_PLUS_INJECTION_BEGIN\]\n.*tools\.workshop\.fill.*_END\]\n\nHi there$/s;

const workshop = new Workshop("2026-07-28");
const server = await serve(workshop.handle);
const studio = await startStudio();
afterAll(() => Promise.all([server.stop(), studio.stop()]));
beforeEach(() => {
  workshop.started.length = 0;
});

/** The first row for each value that `keys` gives. */
function covering(keys: (row: (typeof STAND_INS)[number]) => string[]) {
  const all = STAND_INS.map(keys);
  return STAND_INS.filter((_, index) => all[index]!.some((key) => !all.slice(0, index).flat().includes(key)));
}

/** The last row for each, since the first also uploads, and so writes its text several times. */
const EACH_EDITOR = [
  ...new Map(
    STAND_INS.map((row) => [`${row.standIn.editor} ${row.standIn.quirks?.literalAttribute}`, row]),
  ).values(),
];
const EACH_UPLOAD = covering(({ standIn: { host, upload } }) => (upload ? [host + upload.inputs] : []));
const EACH_TRANSPORT = covering(({ standIn }) => {
  const send = standIn.exchanges({ id: "", text: "", pieces: [""], decoy: "" }).find(({ isSend }) => isSend)!;
  const body = standIn.signed ? "signed" : send.gzip ? "gzip" : typeof send.body;
  return [
    `pastes files ${standIn.upload?.takesPaste === true && standIn.editor}`,
    `${send.via} ${body}`,
    `channel ${standIn.channel?.via}`,
    `strict ${standIn.strict}`,
  ];
});

/** The unit tests put every row's traffic through its adapter, so a run in both browsers samples them. */
function rowsFor(kind: string) {
  const samples =
    kind === "chrome"
      ? [covering(({ site }) => [site.id]), EACH_EDITOR, EACH_UPLOAD, EACH_TRANSPORT]
      : [covering(({ standIn }) => [standIn.editor])];
  return STAND_INS.filter((row) => EVERY_CASE || samples.flat().includes(row));
}

describe.each(BROWSERS)("bundled adapters in %s", (kind) => {
  const session = useSession(kind);
  beforeAll(async () => {
    const sites = STAND_INS.map(({ site, standIn }) => [
      standIn.host,
      site.meta.hosts ? {} : { script: site.script },
    ]);
    sites.push(["127.0.0.1", { script: DEEP_CHAT_SCRIPT }]);
    const servers = [
      { name: "workshop", url: server.url },
      { name: "studio", url: studio.url },
    ];
    await studio.takeScreenshot(session);
    await session.importBackup(buildBackup({ sites: Object.fromEntries(sites), servers, delaySeconds: 0 }));
  });

  test.for(rowsFor(kind))("$title", async (row) => {
    const { site, standIn } = row;
    const uploads = EACH_UPLOAD.includes(row);
    const text = EACH_EDITOR.includes(row) ? `${LINES}\n${RESULT}` : RESULT;
    const answers = [`Let me look.\n\n${block(codeFor(text, uploads))}\n\nOne moment.`, "It is **xxx**."];
    const chat = await openStandIn(session, standIn, site.meta.newChatPath ?? "/", answers);
    chat.uploads.script = ["fail", "slow"];
    await chat.send("Hi there", STAND_INS.indexOf(row) % 2 ? "click" : "key");
    if (uploads) {
      await chat.waitForNote(/upload of the result's file failed/);
      await chat.clickInPill("send-result");
      await expect.poll(() => chat.uploads.started.length).toBe(2);
      // Time for a Send that does not wait, which would drop the file.
      await sleep(SLOW_UPLOAD_MS);
      chat.uploads.finish();
    }
    await chat.waitForMessages(2);
    await chat.waitForPill({ phase: "idle" });

    const [question, result, ...more] = chat.received;
    expect(question).toMatch(INSTRUCTED);
    expect(result).toContain(`\n${text}xxx\n`);
    expect(result!.includes("Attached to this message")).toBe(uploads);
    expect(chat.attached[1]!.map(({ bytes }) => bytes.equals(studio.taken.png))).toEqual(
      uploads ? [true] : [],
    );
    expect((await chat.pill())!.text).not.toMatch(/The site (cut|added|changed)|Not attached|Still attached/);
    // What freezes a page is a layout for every line. Only Chromium counts them.
    if (kind === "chrome") expect((await chat.page.metrics()).LayoutCount).toBeLessThan(300);
    expect(result!.includes(PROTOCOL.injection.begin)).toBe(site.meta.resendsHistory === true);
    expect({ more, faults: chat.faults, ran: workshop.started }).toEqual({ more: [], faults: [], ran: [] });

    const cards = async () => (await chat.cards()).map((card) => `${card.kind} ${card.state}`).sort();
    await expect.poll(cards).toEqual(["codeMode done", "toolResult done"]);
    const words = async () =>
      (await chat.visibleText())
        .trim()
        .split(/\s*\n\s*/)
        .sort();
    await expect.poll(words).toEqual(["Hi there", "It is xxx.", "Let me look.", "One moment."]);
  });

  test("the template runs on deep-chat, whose content and upload are in a shadow root", async () => {
    const site = await startDeepChat([`Let me look.\n\n${block(codeFor(RESULT, true))}`, "It is **xxx**."]);
    onTestFinished(site.stop);
    const page = await session.newPage(site.origin);
    onTestFinished(() => page.close());
    await driveChat(page).waitForPill({ phase: "idle" });
    await page.locator("deep-chat >>> #text-input").click();
    await page.keyboard.type("Hi there\n");

    await expect.poll(() => site.histories.length).toBe(2);
    const [first, second] = site.histories.map((history) => history.at(-1));
    expect(first).toMatch(INSTRUCTED);
    expect(second).toContain(`\n${RESULT}xxx\n`);
    expect(site.images).toEqual([[], [`data:image/png;base64,${studio.taken.png.toString("base64")}`]]);
    expect(second).toContain(PROTOCOL.injection.begin);
    const shown = () =>
      page.$eval("deep-chat >>> #messages", (list) => ({
        cards: [...list.querySelectorAll<HTMLElement>("chat-plus-card")].map(({ dataset }) => dataset.state),
        lines: (list as HTMLElement).innerText.trim().split(/\s*\n\s*/),
      }));
    await expect
      .poll(shown)
      .toEqual({ cards: ["done", "done"], lines: ["Hi there", "Let me look.", "It is xxx."] });
    await session.screenshot(page, "site-deep-chat");
  });
});

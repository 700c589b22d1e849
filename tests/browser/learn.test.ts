import { describe, expect, test } from "vitest";
import { scriptTemplate } from "../../src/companion/cli/adapter/template.ts";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { DEEP_CHAT } from "../support/front-ends/deep-chat.ts";
import {
  HOST,
  learnFromNothing,
  openFrontEnd,
  repairRedesign,
  savedScript,
  untilLessonEnds,
  untilMessageIsWritten,
  useWorkshop,
} from "../support/front-ends/lessons.ts";
import { WIDGET } from "../support/front-ends/widget.ts";
import { openSidePanel } from "../support/panel.ts";
import { STAND_INS } from "../support/stand-in/catalogue.ts";

const tools = await useWorkshop();

// `npm run test:front-ends` has every front-end and every redesign.
describe.each(ONE_BROWSER)("learning a site in %s", (kind) => {
  const session = useSession(kind);

  test("deep-chat is learned from nothing, with no server set up", async () => {
    const { script, panel } = await learnFromNothing(session, DEEP_CHAT.stream, tools);
    expect(script).toContain("resendsHistory: true");
    await panel.page.bringToFront();
    await session.screenshot(panel.page, "learn-panel");
  });

  test("a redesign is repaired from the pill, and the repair is undone", async () => {
    const row = STAND_INS.find(({ site }) => site.id === "qwen")!;
    await repairRedesign(session, row, tools);
    const panel = await openSidePanel(session, `/site/${row.standIn.host}`);
    await panel.find("learn-undo");
    await session.screenshot(panel.page, "learn-site-page");
    await panel.click("learn-undo");
    await panel.click("confirm");
    await expect.poll(() => savedScript(panel, row.standIn.host)).toBeUndefined();
  });

  test("a wholly wrong adapter is noticed, also on a framed chat, and mended through the page", async () => {
    const script = scriptTemplate(HOST);
    await session.importBackup(buildBackup({ sites: { [HOST]: { script } }, servers: [] }));
    const chat = await openFrontEnd(session, WIDGET.worker, "/framed");
    const { page, panel } = chat;
    await page.bringToFront();
    await page.waitForSelector('chat-plus-pill >>> [data-testid="open-frame"]');
    await session.screenshot(page, "learn-frame");

    await page.goto(new URL("/", page.url()).href);
    await chat.waitForPill({ phase: "idle" });
    await chat.say("Hello there");
    await panel.page.bringToFront();
    await panel.has("check-composer", "data-state", "failed");
    await session.screenshot(panel.page, "learn-broken");
    await panel.click("repair");
    await untilMessageIsWritten(page, "textarea");
    await chat.press();
    expect(await untilLessonEnds(page)).toMatch(/reads its answers from the page/);
    expect(await savedScript(panel, HOST)).toContain(script.trimEnd());
  });
});

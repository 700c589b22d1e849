// What a user does to learn or to repair a site, and the turn with a real tool that shows the outcome.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import type { Page } from "puppeteer-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";
import { buildBackup, type Session } from "../browser.ts";
import { driveChat } from "../chat.ts";
import { serve } from "../mcp-http.ts";
import { Workshop } from "../mcp-workshop.ts";
import { openSidePanel, type PanelDriver } from "../panel.ts";
import type { STAND_INS } from "../stand-in/catalogue.ts";
import { openStandIn } from "../stand-in/drive.ts";
import { TASK, TASK_RESULT } from "./model.ts";
import { redesigned } from "./redesign.ts";
import { type FrontEnd, startModel } from "./site.ts";

const LESSON = { timeout: 150_000, interval: 250 };

export const HOST = "127.0.0.1";

export async function useWorkshop() {
  const workshop = new Workshop("2026-07-28");
  const server = await serve(workshop.handle);
  afterAll(() => server.stop());
  beforeEach(() => {
    workshop.started.length = 0;
  });
  return { ran: workshop.started, servers: [{ name: "workshop", url: server.url }] };
}

type Tools = Awaited<ReturnType<typeof useWorkshop>>;

export function askBackground(panel: PanelDriver, command: string, input: unknown) {
  return panel.page.evaluate(
    async (message) => (await (globalThis as any).chrome.runtime.sendMessage(message)).value,
    { command: `panel.${command}`, input },
  );
}

export async function savedScript(panel: PanelDriver, host: string): Promise<string | undefined> {
  return (await askBackground(panel, "overview", null)).settings.sites[host]?.script ?? undefined;
}

export async function openFrontEnd(session: Session, frontEnd: FrontEnd, path = "/") {
  const model = startModel();
  const server = createServer();
  const sockets = new Set<Socket>();
  const handle = await frontEnd.serve(model, server);
  server.on("connection", (socket) => sockets.add(socket)).on("request", handle);
  await once(server.listen(0, HOST), "listening");
  const page = await session.newPage(`http://${HOST}:${(server.address() as AddressInfo).port}${path}`);
  const panel = await openSidePanel(session, "/site");
  onTestFinished(async () => {
    await askBackground(panel, "edit", { type: "remove-site", host: HOST });
    await page.close();
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { composer, button } = frontEnd;
  const press = () => (button ? page.locator(button).click() : page.keyboard.press("Enter"));
  return {
    ...driveChat(page),
    panel,
    received: model.received,
    press,
    async say(text: string) {
      await page.bringToFront();
      await page.locator(composer).click();
      await page.keyboard.type(text);
      await press();
    },
  };
}

async function pillText(page: Page) {
  return (
    await driveChat(page)
      .pill()
      .catch(() => null)
  )?.text;
}

export async function untilMessageIsWritten(page: Page, composer: string) {
  await page.bringToFront();
  const written = () =>
    page.$eval(composer, (field: any) => field.value ?? field.textContent).catch(() => "");
  await expect.poll(written).toContain("seven days");
}

/** Gives what the pill says at the end. */
export async function untilLessonEnds(page: Page) {
  const ended = 'chat-plus-pill >>> :is([data-testid="lesson-saved"], [data-testid="lesson-failed"])';
  await expect
    .poll(async () => ((await page.$(ended)) ? "ended" : await pillText(page)), LESSON)
    .toBe("ended");
  return page.$eval(ended, (note) => note.textContent!);
}

/** A one-line composer has a sign for each line break. */
async function expectToolTurn(page: Page, received: string[], { ran }: Tools) {
  await expect.poll(async () => [received.at(-1), await pillText(page)].join("\n")).toContain(TASK_RESULT);
  // A stand-in's reasoning holds a block, for which the pill may offer a correction.
  await expect.poll(async () => (await driveChat(page).pill())?.phase).toMatch(/idle|held/);
  expect(ran).toEqual([]);
}

export async function learnFromNothing(session: Session, frontEnd: FrontEnd, tools: Tools) {
  const chat = await openFrontEnd(session, frontEnd);
  const { page, panel, received } = chat;
  await panel.click("learn");
  await untilMessageIsWritten(page, frontEnd.composer);
  await chat.press();
  expect(await untilLessonEnds(page)).toMatch(/went round the whole loop/);
  await session.screenshot(page, `learned-${frontEnd.name.replace(/\W+/g, "-")}`);
  const script = await savedScript(panel, HOST);
  const [requestInjection, responseExtraction] = frontEnd.learns;
  expect(script).toContain(`requestInjection: "${requestInjection}"`);
  expect(script).toContain(`responseExtraction: "${responseExtraction}"`);
  expect(received).toHaveLength(3);

  await panel.page.bringToFront();
  await panel.click("lesson-switch-on");
  await session.importBackup(buildBackup({ sites: {}, servers: tools.servers, delaySeconds: 0 }));
  await page.bringToFront();
  await expect.poll(async () => (await chat.pill())?.tools).toBeGreaterThan(0);
  await chat.say(TASK);
  await expectToolTurn(page, received, tools);
  return { ...chat, script: script! };
}

/** Runs in the page. A stand-in asks its server what to draw, and that plain answer must not be there to learn from. */
function hideStageDirections() {
  const hide = () => {
    const frame = document.documentElement.appendChild(
      Object.assign(document.createElement("iframe"), { hidden: true }),
    );
    const [unseen, seen] = [frame.contentWindow!, window.fetch];
    window.fetch = (url, init) =>
      /^\/stand-in\//.test(`${url}`) ? unseen.fetch(location.origin + url, init) : seen(url, init);
  };
  if (window !== top) return;
  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", hide);
  else hide();
}

export async function repairRedesign(
  session: Session,
  { site, standIn }: (typeof STAND_INS)[number],
  tools: Tools,
) {
  const sites = { [standIn.host]: site.meta.hosts ? {} : { script: site.script } };
  await session.importBackup(buildBackup({ sites, servers: tools.servers, delaySeconds: 0 }));
  const chat = await openStandIn(
    session,
    redesigned(standIn, site.id + (process.env.CHAT_PLUS_SEED ?? "")),
    site.meta.newChatPath ?? "/",
    [],
  );
  const { page, received } = chat;
  await page.evaluate(hideStageDirections);
  await page.evaluateOnNewDocument(hideStageDirections);
  await chat.send("Hello there", "click");
  await driveChat(page).clickInPill("repair");
  await untilMessageIsWritten(page, '[data-slot="editor"]');
  await page.locator('[data-showing="send"] > *').click();
  expect(await untilLessonEnds(page)).toMatch(/went round the whole loop/);
  const messages = received.length - 1;

  await chat.send(TASK, "key");
  await expectToolTurn(page, received, tools);
  expect(chat.faults).toEqual([]);
  return { ...chat, messages };
}

import { expect, onTestFinished } from "vitest";
import type { Session } from "../browser.ts";
import { block, driveChat } from "../chat.ts";
import { startStandIn } from "./server.ts";
import type { ScriptedAnswer, StandIn } from "./types.ts";

/** Stands in reasoning, history, titles and other chats. If it ran, the workshop would record a `hold`. */
export const DECOY = block('await tools.workshop.hold({ label: "decoy" });');

/** The stand-in under the site's own host names, in a new tab. Both close when the test ends. */
export async function openStandIn(
  session: Session,
  standIn: StandIn,
  path: string,
  answers: ScriptedAnswer[],
) {
  const server = await startStandIn(standIn, answers, DECOY);
  for (const host of server.hosts) session.mapHost(host, server.port);
  const page = await session.newPage();
  page.on("pageerror", (error) => server.faults.push(`in the page: ${error}`));
  onTestFinished(async () => {
    await page.close();
    server.close();
  });
  const origin = standIn.host === "localhost" ? `http://localhost:${server.port}` : `https://${standIn.host}`;
  await page.goto(origin + path);
  const { cards, pill, waitForPill, waitForCard, clickInPill } = driveChat(page);
  await waitForPill({ phase: "idle" });

  return {
    ...server,
    page,
    cards,
    pill,
    clickInPill,
    waitForPill,
    waitForCard,

    waitForNote: (pattern: RegExp) => expect.poll(async () => (await pill())?.text).toMatch(pattern),

    /** Types the text, and sends it with the keyboard or with the mouse. */
    async send(text: string, by: "key" | "click") {
      await page.click(standIn.editor === "quill" ? ".ql-editor" : '[data-slot="editor"]');
      await page.keyboard.type(text);
      await page.waitForSelector('[data-showing="send"]');
      if (by === "click") return page.click('[data-slot="button"] > *');
      if (standIn.sendsOnCtrlEnter) await page.keyboard.down("Control");
      await page.keyboard.press("Enter");
      if (standIn.sendsOnCtrlEnter) await page.keyboard.up("Control");
    },

    async waitForMessages(count: number) {
      const progress = async () => {
        const shown = await page.$$eval('[data-slot="messages"] > *', (rows) => rows.length);
        return shown >= 2 * count || { shown, faults: server.faults, pill: await pill() };
      };
      await expect.poll(progress).toBe(true);
    },

    /** What a reader sees of the messages, without reasoning, labels for screen readers, and what cards show. */
    visibleText: () =>
      page.$eval('[data-slot="messages"]', (list: HTMLElement) => {
        const reasoning = [
          ...list.querySelectorAll<HTMLElement>('[data-slot="reasoning"], .cdk-visually-hidden'),
        ];
        return reasoning.reduce((text, { innerText }) => text.replace(innerText, ""), list.innerText);
      }),
  };
}

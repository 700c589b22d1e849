import type { Page } from "puppeteer-core";
import { expect, onTestFinished, vi } from "vitest";
import type { Session } from "../browser.ts";
import { driveChat } from "../chat.ts";
import { type PlainAnswer, startPlainSite } from "./site.ts";

export const INJECTED = /^\[CHAT_PLUS_INJECTION_BEGIN\]\n.*\n\[CHAT_PLUS_INJECTION_END\]\n\n/s;

interface PlainChatOptions {
  host?: string;
  /** The answer once the given ones are used up. */
  otherwise?: PlainAnswer;
  /** A concurrent test passes its own. */
  onFinished?(cleanUp: () => Promise<void>): void;
}

export type PlainChat = Awaited<ReturnType<typeof openPlainChat>>;

/** `habits` is the page's query string; see page.js. The tab and the site close when the test ends. */
export async function openPlainChat(
  session: Session,
  habits: string,
  answers: PlainAnswer[] = [],
  { host = "127.0.0.1", otherwise, onFinished = onTestFinished }: PlainChatOptions = {},
) {
  const site = await startPlainSite(answers, otherwise);
  const page = await session.newPage(`http://${host}:${site.port}/?${habits}`);
  onFinished(async () => {
    if (!page.isClosed()) await page.close();
    site.close();
  });
  return drivePlainChat(page, site);
}

/** What a user does and sees in a tab of that site. */
export async function drivePlainChat(page: Page, site: Awaited<ReturnType<typeof startPlainSite>>) {
  const { cards, pill, waitForCard, waitForPill, clickInCard, clickInPill } = driveChat(page);
  await waitForPill({});

  const chat = {
    ...{ site, page, cards, pill, waitForCard, waitForPill, clickInCard, clickInPill },
    async type(text: string) {
      await page.focus("#prompt");
      await page.keyboard.type(text);
    },
    async send(text: string) {
      await chat.type(text);
      await page.keyboard.press("Enter");
    },
    /** Adds a control to the page and clicks it. `code` is what the site does about that. */
    async press(code: string, tag = "button") {
      await page.evaluate(`document.querySelector("#extra")?.remove();
        document.body.prepend(Object.assign(document.createElement("${tag}"), { id: "extra", textContent: "Extra", href: "/c/other-1",
          onclick(event) { event.preventDefault(); ${code} } }))`);
      await page.click("#extra");
    },
    draft: () => page.$eval("#prompt", (field: any) => field.value as string),
    pillSays: (text: RegExp) => expect.poll(async () => (await pill())?.text).toMatch(text),
    /** Waits until the site has had `count` messages and the loop is at rest, and gives their text. */
    async settled(count: number) {
      await vi.waitFor(async () => {
        const seen = JSON.stringify({ pill: await pill(), cards: await cards(), draft: await chat.draft() });
        expect(site.requests.length, seen).toBeGreaterThanOrEqual(count);
      }, 45_000);
      await page.waitForFunction(() => !document.querySelector('[aria-label="Stop"]'), { polling: 50 });
      await vi.waitFor(async () => expect((await pill())?.phase).toMatch(/idle|held|off/), 45_000);
      return site.prompts();
    },
  };
  return chat;
}

/** For an answer that waits until the test lets it go on. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

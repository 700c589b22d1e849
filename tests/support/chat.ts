import type { Page } from "puppeteer-core";
import { expect, onTestFinished, vi } from "vitest";
import playgroundAdapter from "../../sites/playground/adapter.ts?adapter";
import { startPlayground } from "../../src/companion/playground/server.ts";
import type { Session } from "./browser.ts";
import { type Answer, scriptedModel } from "./scripted-model.ts";

export { block } from "./scripted-model.ts";
export { playgroundAdapter };

// Conditions are polled from Node, since a hidden tab throttles whatever waits inside the page.
const PATIENCE = { timeout: 45_000, interval: 50 };

export interface ChatOptions {
  answers?: Answer[];
  /** `127.0.0.1` if absent. Any name but `localhost` is mapped, and served over HTTPS. */
  host?: string;
  /** Waits until the pill shows this many tools, or with `"any"` until it shows. `false` does not wait. */
  tools?: number | "any" | false;
}

export type Chat = Awaited<ReturnType<typeof openChat>>;

/** A playground of its own with a scripted model, in a new tab. Both close when the test ends. */
export async function openChat(
  session: Session,
  { answers, host = "127.0.0.1", tools = "any" }: ChatOptions = {},
) {
  const { model, ...script } = scriptedModel(answers);
  const playground = await startPlayground({ model, hosts: [host] });
  const isLoopback = host === "127.0.0.1" || host === "localhost";
  if (!isLoopback) session.mapHost(host, playground.port);
  const page = await session.newPage(isLoopback ? `http://${host}:${playground.port}/` : `https://${host}/`);
  onTestFinished(async () => {
    if (!page.isClosed()) await page.close();
    await playground.close();
  });

  const chat = {
    ...driveChat(page),
    playground,
    /** The answers that are still to come. */
    answers: script.answers,
    /** The whole history, each time the model was asked. */
    requests: script.requests,
    /** The newest message of each request, as the model got it. */
    received: () => script.requests.map((messages) => messages.at(-1)!.content),

    /** Waits until the model has been asked `count` times and the page has the last answer. Gives `received()`. */
    async waitForAnswers(count: number) {
      await vi.waitFor(async () => {
        const seen = JSON.stringify({ cards: await chat.cards(), pill: await chat.pill() });
        expect(script.requests.length, `requests to the model, with ${seen}`).toBeGreaterThanOrEqual(count);
        expect(await chat.isAnswering(), "still answering").toBe(false);
      }, PATIENCE);
      return chat.received();
    },
  };
  await page.waitForSelector("#composer");
  if (tools !== false) await chat.waitForPill(tools === "any" ? {} : { tools });
  return chat;
}

/** What a user does and sees on a playground page. */
export function driveChat(page: Page) {
  const chat = {
    page,

    /** Enters text at the caret, as pasting does. */
    async type(text: string) {
      await page.focus("#composer");
      // Pressing each key would be slow, and Enter would send.
      await page.evaluate((text) => document.execCommand("insertText", false, text), text);
    },
    async send(text: string) {
      await chat.type(text);
      await chat.clickSend();
    },
    clickSend: () => click(page, 'button[aria-label="Send"]:enabled'),
    stop: () => click(page, 'button[aria-label="Stop"]'),
    regenerate: () => click(page, "button.regenerate"),
    newChat: () => click(page, "a.new-chat"),
    /** A real click on a button of the newest card that has it: `allow-once`, `deny`, `run`… */
    clickInCard: (testId: string) => click(page, `chat-plus-card >>> [data-testid="${testId}"]`),
    clickInPill: (testId: string) => click(page, `chat-plus-pill >>> [data-testid="${testId}"]`),

    draft: () => page.evaluate(() => document.querySelector<HTMLTextAreaElement>("#composer")!.value),
    isAnswering: () => page.evaluate(() => document.querySelector('button[aria-label="Stop"]') !== null),
    /** The visible text of each message, without what cards show. */
    messages: () =>
      page.evaluate(() =>
        [...document.querySelectorAll<HTMLElement>("[data-role]")].map(({ dataset, innerText }) => ({
          role: dataset.role,
          text: innerText,
        })),
      ),
    cards: () =>
      page.evaluate(() =>
        [...document.querySelectorAll<HTMLElement>("chat-plus-card")].map(({ dataset, shadowRoot }) => ({
          kind: dataset.kind,
          state: dataset.state,
          text: shadowRoot?.lastElementChild?.textContent ?? "",
        })),
      ),
    pill: () =>
      page.evaluate(() => {
        const pill = document.querySelector<HTMLElement>("chat-plus-pill");
        if (!pill) return null;
        return {
          phase: pill.dataset.phase,
          tools: Number(pill.dataset.tools),
          text: pill.shadowRoot?.lastElementChild?.textContent,
        };
      }),

    /** Gives the newest card of that state and kind. */
    waitForCard: (state: string, kind = "codeMode") =>
      vi.waitFor(async () => {
        const cards = await chat.cards();
        const card = cards.findLast((card) => card.state === state && card.kind === kind);
        if (!card) throw new Error(`No ${kind} card is ${state}: ${JSON.stringify(cards)}`);
        return card;
      }, PATIENCE),
    waitForPill: (expected: { phase?: string; tools?: number }) =>
      vi.waitFor(async () => {
        const pill = await chat.pill();
        if (!pill) throw new Error("The page has no pill.");
        expect(pill).toMatchObject(expected);
        return pill;
      }, PATIENCE),
  };
  return chat;
}

/** The locator waits for the element to stop moving, as a person does. */
async function click(page: Page, selector: string) {
  const newest = await vi
    .waitUntil(async () => (await page.$$(selector)).at(-1), PATIENCE)
    .catch((cause) => {
      throw new Error(`Nothing matches ${selector}`, { cause });
    });
  await newest.asLocator().click();
}

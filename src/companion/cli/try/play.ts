import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import { findBlocks } from "../../../core/protocol/blocks.ts";
import type { Message } from "../../playground/api.ts";
import { readUserMessage, type StepResult } from "../../playground/demo/history.ts";
import type { Playground } from "../../playground/server.ts";
import { answerCard } from "./card.ts";
import { transcribe } from "./transcript.ts";

const STALL_SECONDS = 90;

interface Pill {
  phase?: string;
  tools: number;
  text: string;
}

function readPill(page: Page): Promise<Pill> {
  return page.evaluate(() => {
    const pill = document.querySelector<HTMLElement>("chat-plus-pill");
    const shown = [...(pill?.shadowRoot?.children ?? [])].filter(({ tagName }) => tagName !== "STYLE");
    // biome-ignore lint/performance/useDomNodeTextContent: an error quotes what a person would see.
    const text = shown.map((part) => (part as HTMLElement).innerText).join(" ");
    return { phase: pill?.dataset.phase, tools: Number(pill?.dataset.tools), text };
  });
}

function unfinished(reason: string, pill?: Pill): Error {
  const status = pill?.text ? ` Chat Plus says: ${pill.text.replace(/\s+/g, " ")}` : "";
  return new Error(`The loop did not finish. ${reason}${status}`);
}

async function waitForTools(page: Page): Promise<void> {
  const deadline = Date.now() + STALL_SECONDS * 1000;
  for (let pill = await readPill(page); !(pill.tools > 0); pill = await readPill(page)) {
    if (Date.now() > deadline) throw unfinished("The page got no tools.", pill);
    await sleep(100);
  }
}

/** True once the model has answered without a block. Throws if the conversation can no longer get there. */
function isOver(messages: Message[]): boolean {
  const [first] = messages;
  if (first && !readUserMessage(first.content).instructions) {
    throw unfinished("The message left without the instructions.");
  }
  const last = messages.at(-1);
  if (!last?.ending) return false;
  if (last.ending !== "finished") throw unfinished(last.detail ?? `The answer was ${last.ending}.`);
  const blocks = findBlocks(last.content).filter(({ kind }) => kind === "codeMode");
  if (blocks.some(({ complete }) => !complete))
    throw unfinished("The model left a block without its end marker.");
  return blocks.length === 0;
}

interface Part {
  request: string;
  /** What every card that asks is told. */
  answer: "allow-once" | "deny";
}

/** Plays the user's part, and prints the conversation as it goes. */
export async function playConversation(
  page: Page,
  playground: Playground,
  modelName: string,
  { request, answer }: Part,
): Promise<StepResult[]> {
  await waitForTools(page);
  await page.type("#composer", request);
  await page.locator('button[aria-label="Send"]').click();

  let printed = 0;
  let lastProgress = Date.now();
  for (;;) {
    const messages = playground.conversations()[0]?.messages ?? [];
    const complete = messages.filter(({ role, ending }) => role === "user" || ending);
    for (const message of complete.slice(printed))
      if (message.content) console.log(transcribe(message, modelName));
    // A slow model is no stall.
    if (complete.length > printed || complete.length < messages.length) lastProgress = Date.now();
    printed = complete.length;
    if (isOver(messages)) {
      return messages.flatMap(
        ({ role, content }) => (role === "user" && readUserMessage(content).result) || [],
      );
    }

    await answerCard(page, answer);
    const pill = await readPill(page);
    if (pill.phase === "held") throw unfinished("It paused.", pill);
    if (Date.now() - lastProgress > STALL_SECONDS * 1000) {
      throw unfinished(`Nothing happened for ${STALL_SECONDS} s.`, pill);
    }
    await sleep(100);
  }
}

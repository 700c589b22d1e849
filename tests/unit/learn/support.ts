import { parseHTML } from "linkedom";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import Markdown from "react-markdown";
import { learn } from "../../../src/core/adapter/learn/learn.ts";
import { writeScript } from "../../../src/core/adapter/learn/script.ts";
import { bodyOf, joinBodies } from "../../../src/core/adapter/sample/bodies.ts";
import { type Sample, sampleSchema } from "../../../src/core/adapter/sample/format.ts";
import { runSample } from "../../../src/core/adapter/sample/verdicts.ts";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { noticeOf } from "../../../src/core/i18n/notice.ts";
import { PLAIN_ANSWER } from "../../support/front-ends/model.ts";
import type { Chunk, StandIn, Turn } from "../../support/stand-in/types.ts";
import { load } from "../repair/support.ts";

export const MESSAGE = "Name the days, and the seasons.";
export const REASONING = "The user wants some names. I had better list them all, in their usual order.";

export const drawn = (markdown: string) => renderToStaticMarkup(createElement(Markdown, null, markdown));
const escaped = (text: string) => renderToStaticMarkup(createElement("i", null, text)).slice(3, -4);

export async function learned(sample: Sample, script?: string) {
  try {
    const draft = await learn(sample, (text, use) => use(load(text)), script);
    return { draft, script: writeScript(draft), traffic: draft.ways.traffic[0] };
  } catch (error) {
    throw new Error(translate(noticeOf(error)), { cause: error });
  }
}

export const run = (script: string, sample: Sample) => runSample(load(script), sample);

export interface Talk {
  url?: string;
  method?: string;
  type?: string;
  status?: number;
  headers?: Record<string, string>;
  closing?: string | null;
  /** With `>` in front, the page sends it. */
  says: Chunk[];
}

/** A sample of version 1, which tells the least. Its messages are in the order given. */
export function sampleOf(
  talks: Talk[],
  { message = MESSAGE, answer = PLAIN_ANSWER, ...fields }: any = {},
): Sample {
  let at = 0;
  const exchanges = talks.map(
    ({
      url = "/api/chat",
      method = "POST",
      type = "",
      status = 200,
      closing = "complete",
      headers = {},
      says,
    }) => ({
      ...{ source: method === "WS" ? "websocket" : "fetch", method, status, closing },
      url: new URL(url, "https://a.example").href,
      requestHeaders: headers,
      responseHeaders: { "content-type": type },
      messages: says.map((chunk) => {
        const bytes = Buffer.from(chunk);
        const isSent = bytes[0] === 62;
        return { at: at++, from: isSent ? "page" : "site", ...bodyOf(isSent ? bytes.subarray(1) : bytes) };
      }),
    }),
  );
  return sampleSchema.parse({
    ...{
      kind: "chat-plus-sample",
      version: 1,
      recordedAt: "",
      url: "https://a.example/",
      adapter: null,
      state: {},
    },
    composerHtml: "<form><textarea></textarea><button type='submit'>Go</button></form>",
    bubblesHtml: `<main><div class='msg user'>${escaped(message)}</div><div class='msg bot'>${drawn(answer)}</div></main>`,
    ...{ message, exchanges, otherRequests: [] },
    ...fields,
  });
}

function filled(html: string, slots: Record<string, string>) {
  const { document } = parseHTML(`<html><body>${html}</body></html>`);
  for (const slot of document.querySelectorAll("[data-slot]")) {
    const name = slot.getAttribute("data-slot")!;
    if (name in slots) slot.innerHTML = slots[name]!;
    if (name === "editor" && slot.tagName !== "TEXTAREA") slot.setAttribute("contenteditable", "true");
    // They are the same on every stand-in, and would make selectors too easy.
    slot.removeAttribute("data-slot");
  }
  return document.body.innerHTML;
}

/** One turn of a stand-in, as the recorder would have it, without a browser. */
export function standInSample(standIn: StandIn, turn: Turn): Sample {
  const { markup, channel, host } = standIn;
  const requests = standIn.exchanges(turn);
  const sent = (body: Chunk = "") => Buffer.concat([Buffer.from(">"), Buffer.from(body)]);
  const whole = (chunks: Chunk[]) => {
    const { text, base64 } = joinBodies(chunks.map((chunk) => bodyOf(Buffer.from(chunk))));
    return text ?? Buffer.from(base64!, "base64");
  };
  const absolute = (url: string) => new URL(url, `https://${host}`).href;
  const talks: Talk[] = requests
    .filter(({ via }) => via !== "socket")
    .map(({ url, body, reply }) => ({
      url: absolute(url),
      type: reply?.type,
      says: [sent(body), whole(reply?.chunks ?? [])],
    }));
  const pushed = requests.flatMap(({ via, body, push = [] }) => [
    ...(via === "socket" ? [sent(body)] : []),
    ...push,
  ]);
  const isSocket = channel?.via === "socket";
  if (channel)
    talks.push({
      url: absolute(channel.url),
      method: isSocket ? "WS" : (channel.method ?? "POST"),
      type: channel.replyType,
      closing: null,
      says: isSocket ? pushed : [whole(pushed)],
    });
  const bubbles =
    filled(markup.user, { text: standIn.userText === "markdown" ? drawn(turn.text) : escaped(turn.text) }) +
    filled(markup.assistant, { text: drawn(turn.pieces.join("")), reasoning: drawn(turn.decoy) });
  return sampleOf(talks, {
    message: turn.text,
    url: absolute(standIn.chatPath),
    bubblesHtml: `<div>${bubbles}</div>`,
    composerHtml: filled(markup.page, { button: markup.send }),
    busyHtml: [filled(markup.page, { button: markup.stop })],
    idleHtml: filled(markup.page, { button: markup.idle ?? "" }),
  });
}

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { completionStream } from "../../../sites/openai-compatible/stand-in.ts";
import { serve } from "../mcp-http.ts";
import { siteOf } from "./catalogue.ts";

const BUNDLE = join(dirname(createRequire(import.meta.url).resolve("deep-chat")), "deepChat.bundle.js");

// Without a font of its own, the component asks for one from the web.
const PAGE = `<!doctype html><meta charset="utf-8"><title>deep-chat</title>
<script type="module" src="/deep-chat.js"></script>
<deep-chat images="true" style="font-family: sans-serif; width: 640px; height: 520px"
  directConnection='{ "openAI": { "key": "none", "completions": true } }'
  connect='{ "url": "/v1/chat/completions", "stream": true }'></deep-chat>`;

/** The template as a user fills it in for this page. */
export const DEEP_CHAT_SCRIPT = Object.entries({
  USER_MESSAGE: ".user-message-text",
  ASSISTANT_MESSAGE: ".ai-message-text",
  COMPOSER: "#text-input",
  SEND_BUTTON: ".submit-button",
}).reduce(
  (script, [name, selector]) => script.replace(new RegExp(`(?<=const ${name} = ).*`), `"${selector}";`),
  siteOf("openai-compatible").script.replace(
    "[SEND_BUTTON] },",
    `$& attach: { mode: "paste", readySelectors: [".file-attachment"] },`,
  ),
);

interface Part {
  text?: string;
  image_url?: { url: string };
}

/** deep-chat from npm, with its own OpenAI client, against scripted answers. */
export async function startDeepChat(answers: string[]) {
  const histories: string[][] = [];
  /** The images in the newest message of each request, as data URLs. */
  const images: string[][] = [];
  const server = await serve(async (request, response) => {
    const give = (type: string, body: string | Buffer) =>
      response.writeHead(200, { "content-type": type }).end(body);
    if (request.url === "/deep-chat.js") return give("text/javascript", readFileSync(BUNDLE));
    if (request.method !== "POST") return give("text/html", PAGE);
    const { messages } = (await json(request)) as { messages: { content: string | Part[] }[] };
    const { type, chunks } = completionStream(answers[histories.length]!.match(/.{1,19}/gs)!, "");
    const parts = messages.map(({ content }): Part[] =>
      typeof content === "string" ? [{ text: content }] : content,
    );
    histories.push(parts.map((each) => each.map(({ text = "" }) => text).join("")));
    images.push(parts.at(-1)!.flatMap(({ image_url }) => image_url?.url ?? []));
    // All at once: the component shows an error if the stream ends before it has drawn the text.
    return give(type, chunks.join(""));
  });
  return { ...server, histories, images };
}

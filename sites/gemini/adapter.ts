import type { Adapter, Helpers, ResponseContext, ResponseResult } from "../../src/core/adapter/contract.ts";

// Two transports carry one record: WebChannel as protobuf, and StreamGenerate in array form, where field N is
// at index N - 1. Each frame holds the whole text so far.

interface Memory {
  /** The responses that the channel has carried. Those from before the latest send cannot answer it. */
  seen?: string[];
  earlier?: string[];
}

type Candidate = [id?: string, text?: string[], ...rest: unknown[]];
type ArrayRecord = [unknown, ids?: string[], unknown?, unknown?, candidates?: Candidate[]];

const PROMPT_PATHS = ["2.9.1", "1.8.5.1.1.1"];
const COMPLETE = 2;
const USAGE_LIMIT = "1037";
const KEPT_IDS = 200;
/** A line that stands for a card or a Canvas document, and the marks of sources, which also fall inside code. */
const CITATIONS =
  /^http:\/\/googleusercontent\.com\/\w+\/\d+(?:_\w+)?$\n?|\[cite_start\]|\[cite: ?\d[\d, -]*\]|\[span_\d+\]\((?:start|end)_span\)/m;

function promptOf({ bytes, json, protobuf }: Helpers, bodyText: string): string | undefined {
  for (const field of bodyText.split("&")) {
    const [, name, encoded = ""] = /^(f\.req|req\d+___data__)=(.*)/s.exec(field) ?? [];
    const value = decodeURIComponent(encoded.replaceAll("+", " "));
    const message = name?.startsWith("req") && bytes.fromBase64(value);
    const prompt = message
      ? (PROMPT_PATHS.map((path) => protobuf.text(message, path)).find(Boolean) ??
        // A message that is only a file has a prompt without a text.
        (protobuf.messages(message, "2.9").length > 0 ? "" : undefined))
      : (json.parse((json.parse(value) as string[] | null)?.[1]) as string[][] | null)?.[0]?.[0];
    if (typeof prompt === "string") return prompt;
  }
  return undefined;
}

function readPayload(helpers: Helpers, memory: Memory, payload: unknown): ResponseResult | null {
  const { bytes, protobuf, buildAnswer } = helpers;
  if (typeof payload !== "string") {
    const error = /"__sm__".*?"error":(\{.*)/.exec(JSON.stringify(payload))?.[1];
    return error
      ? buildAnswer({ text: "", ending: "failed", error: /"message":"([^"]+)/.exec(error)?.[1] ?? error })
      : null;
  }
  const [frame] = protobuf.messages(bytes.fromBase64(payload) ?? undefined, "2.7.1");
  const [record] = protobuf.messages(frame, "4.4");
  const id = protobuf.text(record, "2.2");
  if (id && !memory.seen?.includes(id)) memory.seen = [...(memory.seen ?? []), id].slice(-KEPT_IDS);
  const [candidate] = protobuf.messages(record, "5");
  if (!candidate || (id && memory.earlier?.includes(id))) return null;
  const finished = protobuf.number(frame, "1") === 1 || protobuf.number(candidate, "9.1") === COMPLETE;
  return buildAnswer({
    text: protobuf.text(candidate, "2.1"),
    reasoning: finished && protobuf.text(candidate, "38.1.1"),
    ending: finished ? "finished" : "pending",
    id,
    citations: CITATIONS,
  });
}

function readWebChannel(ctx: ResponseContext): ResponseResult | null {
  const results = (ctx.helpers.frames.readText(ctx) ?? [])
    .flatMap((frame) => ctx.helpers.json.parse(frame))
    .flatMap((entry) => (Array.isArray(entry) ? (entry[1] ?? []) : []))
    .flatMap((payload) => readPayload(ctx.helpers, ctx.state, payload) ?? []);
  return results.findLast(({ ending }) => ending !== "pending") ?? results.at(-1) ?? null;
}

function readStreamGenerate({ helpers, responseText }: ResponseContext): ResponseResult | null {
  const entries = responseText
    .split("\n")
    .flatMap((line) => helpers.json.parse(line))
    .filter((entry): entry is unknown[] => Array.isArray(entry) && entry[0] === "wrb.fr");
  const code = entries
    .map((entry) => /BardErrorInfo",\[(\d+)/.exec(JSON.stringify(entry.slice(3)))?.[1])
    .find(Boolean);
  // Most frames have no candidate, and the last that has one counts, even if it is shorter.
  const record = entries
    .map((entry) => helpers.json.parse(entry[2]) as ArrayRecord | null)
    .findLast((each) => each?.[4]?.[0]?.[1]);
  const candidate = record?.[4]?.[0];
  if (!candidate && !code) return null;
  const finished = (candidate?.[8] as number[] | undefined)?.[0] === COMPLETE;
  return helpers.buildAnswer({
    text: candidate?.[1]?.[0],
    reasoning: (candidate?.[37] as string[][] | undefined)?.[0]?.[0],
    ending: code === USAGE_LIMIT ? "rate-limited" : finished ? "finished" : "stopped",
    id: record?.[1]?.[1],
    error: code && `error ${code}`,
    citations: CITATIONS,
  });
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Gemini",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "dom-prefill", responseExtraction: "webchannel" },
    hosts: ["gemini.google.com"],
    watch: [
      { url: "/v1/processSession\\?(?!.*RID=rpc)", method: "POST", role: "send" },
      { url: "/v1/processSession\\?.*RID=rpc", role: "channel" },
      { url: "BardFrontendService/StreamGenerate(\\?|$)", method: "POST", role: "send" },
    ],
    conversationIdPattern: "/(?:app|gem/[\\w-]+)/([\\da-f]+)",
    newChatPath: "/app",
    busySelectors: [".send-button.stop"],
    // The second is a label for screen readers, which is no part of a message either.
    reasoningSelectors: ["model-thoughts", ".cdk-visually-hidden"],
    // The composer silently drops what is over.
    composerLimit: 32000,
  },

  // Whether the anti-bot token is bound to the text is unknown, so the request is never changed.
  transformRequest({ helpers, url, bodyText, state }) {
    const prompt = promptOf(helpers, bodyText);
    if (prompt === undefined && !url.includes("StreamGenerate")) return null;
    state.earlier = state.seen;
    return { applied: false, isSend: true, requestMessagePreview: prompt };
  },

  extractResponse: (ctx) =>
    ctx.url.includes("StreamGenerate") ? readStreamGenerate(ctx) : readWebChannel(ctx),

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: ["user-query .query-text"],
      assistantSelectors: ["model-response message-content .markdown:not(model-thoughts *)"],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: { selectors: ['rich-textarea .ql-editor[contenteditable="true"]'], kind: "contenteditable" },
      send: { selectors: [".send-button:not(.stop) button", "button.send-button:not(.stop)"] },
      attach: {
        // An input exists only while the upload menu is open.
        mode: "paste",
        readySelectors: ["uploader-file-preview:not(:has(mat-spinner))"],
        busySelectors: ["uploader-file-preview mat-spinner"],
        maxFiles: 10,
      },
    }),
} satisfies Adapter;

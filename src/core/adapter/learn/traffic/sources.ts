// The traffic that could hold the answer, in each format that it could be in.
import type { AnswerPlace } from "../../contract.ts";
import { type Split, splitFrames, splitText } from "../../guest/records.ts";
import { type Row, rowsOf } from "../../guest/rows.ts";
import { bytesOf, textOf } from "../../sample/bodies.ts";
import type { Exchange, Message, Sample } from "../../sample/format.ts";
import { addressPattern } from "../addresses.ts";
import { type Carrier, opaqueCarrier } from "./message.ts";

const ASIDE = /title|draft|typing|log\b|track|analytic|count|suggest/i;

export interface Source {
  send: Carrier;
  exchanges: Exchange[];
  /** It is the send's own response. */
  isOwn: boolean;
  format: AnswerPlace["format"];
  /** The rows of each record that came after the send. */
  records: Row[][];
}

function formatsOf(bodies: Message[], { responseHeaders }: Exchange): AnswerPlace["format"][] {
  const text = bodies.map(textOf).join("\n");
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are how binary data is known.
  if (/[\0-\x08\uFFFD]/.test(text.slice(0, 200))) return ["frames"];
  if (/^data:/m.test(text)) return ["sse"];
  const isMarkup = /html|xml/.test(responseHeaders["content-type"] ?? "") && /^\s*</.test(text);
  return isMarkup
    ? []
    : /^\s*(?:[\w:]{0,8}(?:\{\s*"|\[\s*["[{])|\w{1,2}:")/m.test(text)
      ? ["json"]
      : ["json", "text"];
}

function split(format: AnswerPlace["format"], body: Message): Split {
  return format === "frames"
    ? splitFrames({ responseBytes: bytesOf(body) })
    : splitText(format, textOf(body), true);
}

function sourcesOfOne(send: Carrier, exchanges: Exchange[], isOwn: boolean): Source[] {
  const bodies = exchanges
    .flatMap(({ messages }) => messages.filter(({ from, at }) => from === "site" && at > send.at))
    .sort((a, b) => a.at - b.at);
  if (!exchanges[0] || bodies.length === 0) return [];
  return formatsOf(bodies, exchanges[0]).map((format) => ({
    ...{ send, exchanges, isOwn, format },
    records: bodies.flatMap((body) => split(format, body).records.map(rowsOf)),
  }));
}

/** Where no response tells. The message may also go to a draft, a log, or a request for the title. */
export function likeliestSend(carriers: Carrier[]): Carrier | undefined {
  const rank = ({ exchange, place }: Carrier): number =>
    Number(!ASIDE.test(new URL(exchange.url).pathname)) * 2 + Number(!place.readOnly);
  return carriers.toSorted((a, b) => rank(a) - rank(b)).at(-1);
}

export function sourcesOf({ exchanges }: Sample, carriers: Carrier[]): Source[] {
  const isRequest = ({ source }: Exchange): boolean => source !== "websocket";
  if (carriers.length === 0) {
    const posts = exchanges.filter((exchange) => isRequest(exchange) && exchange.method !== "GET");
    return posts.flatMap((exchange) => sourcesOfOne(opaqueCarrier(exchange), [exchange], true));
  }
  const own = carriers.filter(({ exchange }) => isRequest(exchange));
  const rest = exchanges.filter((exchange) => !own.some((carrier) => carrier.exchange === exchange));
  const keyOf = ({ method, url }: Exchange): string => `${method} ${addressPattern(url)}`;
  const elsewhere = [...new Set(rest.map(keyOf))].flatMap((key) => {
    const group = rest.filter((exchange) => keyOf(exchange) === key);
    const send = carriers.find(({ exchange }) => group.includes(exchange)) ?? likeliestSend(carriers);
    return send ? sourcesOfOne(send, group, false) : [];
  });
  return [...own.flatMap((send) => sourcesOfOne(send, [send.exchange], true)), ...elsewhere];
}

import { findMarkers } from "../../protocol/markers.ts";
import { type Exchange, SAMPLE_KIND, SAMPLE_VERSION, type Sample } from "./format.ts";
import { gatherTraffic } from "./gather.ts";
import { textIn, writeHtml } from "./html.ts";
import type { Recording } from "./recording.ts";
import { Scrubber } from "./scrubber.ts";

function scrubbed(exchange: Exchange, scrubber: Scrubber): Exchange {
  return {
    ...exchange,
    url: scrubber.url(exchange.url),
    requestHeaders: scrubber.headers(exchange.requestHeaders),
    responseHeaders: scrubber.headers(exchange.responseHeaders),
    messages: exchange.messages.map(({ at, from, ...body }) => ({ at, from, ...scrubber.body(body) })),
  };
}

/** The user's own words, where the instructions went through the composer ahead of them. */
function ownWords(text: string): string {
  return text.slice(findMarkers(text).findLast(({ kind }) => kind === "injection")?.end ?? 0).trim() || text;
}

export function makeSample(recording: Recording, now: Date): Sample {
  const message = ownWords(recording.message);
  const shown = textIn(recording.bubbles);
  const { chat, other } = gatherTraffic({ ...recording, message }, shown);
  const scrubber = new Scrubber(`${message}\n${shown}`);
  for (const [name, value] of recording.stored) scrubber.learn(name, value);
  for (const exchange of other) scrubbed(exchange, scrubber);

  const assemble = (): Sample => ({
    kind: SAMPLE_KIND,
    version: SAMPLE_VERSION,
    recordedAt: now.toISOString(),
    url: scrubber.url(recording.url),
    startUrl: scrubber.url(recording.startUrl),
    adapter: recording.adapter,
    message: scrubber.text(message),
    state: JSON.parse(recording.state, (name, value) =>
      typeof value === "string" ? scrubber.text(scrubber.field(name, value)) : value,
    ),
    composerHtml: writeHtml(recording.composer, scrubber),
    sendKey: recording.sendKey,
    bubblesHtml: writeHtml(recording.bubbles, scrubber),
    busyHtml: recording.busy.map((snapshot) => writeHtml(snapshot, scrubber)),
    idleHtml: writeHtml(recording.idle, scrubber),
    otherRequests: other.map(({ method, url }) => `${method} ${scrubber.url(url.replace(/[?#].*/s, ""))}`),
    exchanges: chat.map((exchange) => scrubbed(exchange, scrubber)),
  });
  // The first pass teaches the scrubber every secret.
  assemble();
  return assemble();
}

/** The text of a sample's file. */
export function writeSample(recording: Recording, now: Date): string {
  return `${JSON.stringify(makeSample(recording, now), null, 2)}\n`;
}

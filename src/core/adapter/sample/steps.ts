import type { AdapterMeta } from "../contract.ts";
import { compileWatch, type Watched } from "../watch.ts";
import type { WireRequest, WireResponse } from "../wire.ts";
import { type Body, joinBodies, textOf, wireBody } from "./bodies.ts";
import type { Exchange, Message } from "./format.ts";

/** One call of a network hook, as the live page would make it. A null response was not saved. */
export type Step = { at: number; exchange: Exchange; watched: Watched } & (
  | { request: WireRequest; response?: undefined }
  | { request?: undefined; response: WireResponse | null }
);

/** A script without `meta.watch` is shown every request with a body, and every response as a whole. */
function guess({ method, source }: Exchange): Watched {
  return { send: method !== "GET" && source !== "websocket", answer: true, channel: false, bytes: false };
}

function stepsOfOne(exchange: Exchange, watched: Watched, channelId: string): Step[] {
  const { source, url, method, status, messages } = exchange;
  // A GET has no body, but its address may hold the message.
  const asked: Message[] =
    method === "GET" && url.includes("?") ? [{ at: (messages[0]?.at ?? 0) - 0.5, from: "page" }] : [];
  const sent = [...asked, ...messages.filter(({ from }) => from === "page")];
  const received = messages.filter(({ from }) => from === "site");
  const step = { exchange, watched };
  const requests = (watched.send ? sent : []).map(({ at, ...body }) => ({
    ...step,
    at,
    request: { source, url, method, headers: exchange.requestHeaders, body: wireBody(body, watched.bytes) },
  }));
  const responseOf = (body: Body): WireResponse => ({
    ...{ source, url, method, status, headers: exchange.responseHeaders },
    requestText: watched.bytes || watched.channel ? "" : textOf(sent[0] ?? {}),
    body: wireBody(body, watched.bytes),
    channelId: watched.channel ? channelId : undefined,
  });
  if (watched.channel)
    return [...requests, ...received.map(({ at, ...body }) => ({ ...step, at, response: responseOf(body) }))];

  const isSocket = source === "websocket";
  if (isSocket && !watched.answer) return requests;
  const whole = isSocket ? { text: received.map(textOf).join("\n") } : joinBodies(received);
  const unsaved = received.length === 0 && status >= 200 && status < 400;
  const at = messages.at(-1)?.at ?? 0;
  const steps: Step[] = [...requests, { ...step, at, response: unsaved ? null : responseOf(whole) }];
  // Some sockets send the whole answer so far in every frame.
  const last = isSocket && received.length > 1 ? received.at(-1) : undefined;
  return last ? [...steps, { ...step, at, response: responseOf(last) }] : steps;
}

export function stepsOf({ watch }: AdapterMeta, exchanges: Exchange[]): Step[] {
  const watcher = watch && compileWatch(watch);
  const steps = exchanges.flatMap((exchange, index) => {
    if (exchange.method === "OPTIONS" || exchange.method === "HEAD") return [];
    const watched = watcher ? watcher(exchange.url, exchange.method) : guess(exchange);
    return watched ? stepsOfOne(exchange, watched, String(index + 1)) : [];
  });
  return steps.sort((a, b) => a.at - b.at);
}

// DOM events carry the monitor's messages: they arrive at once, and a page's own `message` listeners never see them.

import type { FromMonitor } from "../../core/adapter/monitored.ts";
import type { WireRequest, WireResponse } from "../../core/adapter/wire.ts";
import { isRecord } from "../../core/lib/own.ts";
import type { ToMonitor } from "./monitor.ts";

/** While a sample is recorded, `to-recorder` carries the traffic that the adapter does not watch. */
export type Outlet = "from-monitor" | "to-recorder";

type Listener<Message> = (message: Message) => boolean | undefined;

/** Only a string crosses between the two worlds in every browser. True if the listener took the message. */
function post(line: Outlet | "to-monitor", message: unknown): boolean {
  const init = { detail: JSON.stringify(message), cancelable: true };
  return !window.dispatchEvent(new CustomEvent(`chat-plus:${line}`, init));
}

function listen(line: Outlet | "to-monitor", listener: Listener<unknown>, signal?: AbortSignal): void {
  const hear = (event: Event): void => {
    if (listener(parseDetail(event))) event.preventDefault();
  };
  window.addEventListener(`chat-plus:${line}`, hear, { signal });
}

function parseDetail(event: Event): unknown {
  try {
    return JSON.parse((event as CustomEvent<string>).detail);
  } catch {
    return null;
  }
}

export function tellMonitor(message: ToMonitor): void {
  post("to-monitor", message);
}

/** Unchecked: the monitor runs in the page's world, so a page that forged these would mislead only itself. */
export function hearRuntime(listener: (message: ToMonitor) => void): void {
  listen("to-monitor", (message) => void (message && listener(message as ToMonitor)));
}

export function tellRuntime(outlet: Outlet, message: FromMonitor): boolean {
  return post(outlet, message);
}

const REQUEST: WireRequest = { source: "fetch", url: "", method: "", headers: {}, body: { text: "" } };
const RESPONSE: WireResponse = { ...REQUEST, status: 0, requestText: "" };
const EXAMPLES: FromMonitor[] = [
  { type: "request", id: "", request: REQUEST, rewritable: false },
  { type: "opened", id: "", contentType: "" },
  { type: "chunk", id: "", response: RESPONSE },
  { type: "closed", id: "", response: RESPONSE, closing: "complete" },
];

function isShapedLike(example: unknown, value: unknown): boolean {
  if (!isRecord(example)) return typeof value === typeof example;
  return isRecord(value) && Object.keys(example).every((key) => isShapedLike(example[key], value[key]));
}

/** Zod would add 25 KB to every page. What the runtime passes on, the background checks with the full schema. */
function isFromMonitor(message: unknown): message is FromMonitor {
  return (
    isRecord(message) &&
    EXAMPLES.some((example) => example.type === message.type && isShapedLike(example, message))
  );
}

export function hearMonitor(outlet: Outlet, listener: Listener<FromMonitor>, signal: AbortSignal): void {
  listen(outlet, (message) => isFromMonitor(message) && listener(message), signal);
}

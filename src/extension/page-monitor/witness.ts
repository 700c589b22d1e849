import type { Transport } from "../../core/adapter/contract.ts";
import { publicHeaders } from "../../core/adapter/credentials.ts";
import type { Closing, FromMonitor } from "../../core/adapter/monitored.ts";
import { MAX_RESPONSE_BYTES } from "../../core/adapter/watch.ts";
import type { Rewrite, WireBody, WireResponse } from "../../core/adapter/wire.ts";
import { type Outlet, tellRuntime } from "../messages/monitor-line.ts";
import { isPending, isTextual, NO_BODY, type OpenedBody, openBody, type Payload, toWire } from "./bodies.ts";
import type { Interest, Link } from "./link.ts";
import { attempt } from "./wrap.ts";

/** A page that is done with a stream lets go of it within moments of the last chunk. */
const DROP_MS = 250;

const STREAM = /event-stream|ndjson|jsonl/i;

export interface Change extends Omit<Rewrite, "body"> {
  body: Payload;
}

export interface Target {
  source: Transport;
  url: string;
  method: string;
}

/** Tells the content runtime of one request and its response. */
export class Witness {
  readonly #link: Link;
  readonly #id: string;
  readonly #target: Target;
  #interest: Interest;
  readonly #decoder = new TextDecoder();
  #head = { status: 0, headers: {} as Record<string, string> };
  #requestText = "";
  #parts: Payload[] = [];
  #size = 0;
  #lastChunkAt = 0;
  #closed = false;

  constructor(link: Link, target: Target, interest: Interest) {
    this.#link = link;
    this.#id = link.newId();
    this.#target = target;
    this.#interest = interest;
  }

  get #outlet(): Outlet {
    return this.#interest.unwatched ? "to-recorder" : "from-monitor";
  }

  /** It was followed only for a recording, which is over. */
  get lapsed(): boolean {
    // A channel that opened during a recording passes to the adapter that was learned from it.
    const now = this.#interest.unwatched
      ? this.#link.interestIn(this.#target.url, this.#target.method)
      : null;
    if (now?.channel && !now.guessed) this.#interest = now;
    return this.#outlet === "to-recorder" && !this.#link.recording;
  }

  /** Reports the request. Null when it may leave at once; otherwise it waits for the change, if any. */
  offer(
    payload: Payload | Promise<Payload> | null,
    headers: Iterable<[string, string]>,
    canWait = true,
  ): Promise<Change | null> | null {
    const report = (body: OpenedBody | null): Promise<Change | null> | null => {
      const request = { ...this.#target, headers: publicHeaders(headers), body: body?.wire ?? NO_BODY };
      this.#requestText = request.body.text;
      if (this.#outlet === "to-recorder") {
        tellRuntime(this.#outlet, { type: "request", id: this.#id, request, rewritable: false });
        return null;
      }
      const verdict = this.#link.report(this.#id, request, canWait && body !== null);
      return (
        verdict?.then(async (rewrite) => {
          if (!rewrite || !body) return null;
          this.#requestText = rewrite.body.text;
          return { ...rewrite, body: await body.pack(rewrite.body) };
        }) ?? null
      );
    };
    const verdict = attempt(() => {
      const body = payload === null ? null : openBody(payload, this.#interest.bytes);
      if (!isPending(body)) return report(body);
      return canWait ? body.then(report, () => report(null)) : report(null);
    });
    return verdict?.catch(() => null) ?? null;
  }

  /** False when the response is of no interest after all. */
  open(status: number, headers: Iterable<[string, string]>): boolean {
    this.#head = { status, headers: publicHeaders(headers) };
    const contentType = this.#head.headers["content-type"] ?? "";
    const { guessed, send } = this.#interest;
    if (guessed && !send && this.#target.source !== "websocket" && !STREAM.test(contentType)) {
      this.#closed = true;
      return false;
    }
    this.#tell(() => ({ type: "opened", id: this.#id, contentType }));
    if (guessed && contentType !== "" && !isTextual(contentType)) this.close("complete");
    return !this.#closed;
  }

  /** False once no more is wanted. */
  push(chunk: Payload): boolean {
    if (this.#closed || this.lapsed) return false;
    this.#lastChunkAt = performance.now();
    const { bytes, channel } = this.#interest;
    const part = bytes || typeof chunk === "string" ? chunk : this.#decoder.decode(chunk, { stream: true });
    if (channel) {
      const id = this.#id;
      this.#tell(() => ({
        type: "chunk",
        id,
        response: { ...this.#response(toWire(part, bytes)), requestText: "", channelId: id },
      }));
      return true;
    }
    // Handing a chunk on to the page detaches its buffer.
    this.#parts.push(typeof part === "string" ? part : part.slice());
    this.#size += chunk.length;
    if (this.#size > MAX_RESPONSE_BYTES) this.close("too-large");
    return !this.#closed;
  }

  /** The page itself ended the request: because the answer is over, or because the user stopped it. */
  abandon(): void {
    this.close(this.#lastChunkAt > 0 && performance.now() - this.#lastChunkAt < DROP_MS ? "dropped" : "cut");
  }

  close(closing: Closing): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#tell(() => {
      const body = closing === "too-large" ? NO_BODY : toWire(this.#joined(), this.#interest.bytes);
      return { type: "closed", id: this.#id, response: this.#response(body), closing };
    });
    this.#parts = [];
  }

  #tell(message: () => FromMonitor): void {
    attempt(() => tellRuntime(this.#outlet, message()));
  }

  #joined(): Payload {
    if (!this.#interest.bytes) return this.#parts.join("") + this.#decoder.decode();
    const parts = this.#parts.map((part) =>
      typeof part === "string" ? new TextEncoder().encode(part) : part,
    );
    const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
    let offset = 0;
    for (const part of parts) {
      whole.set(part, offset);
      offset += part.length;
    }
    return whole;
  }

  #response(body: WireBody): WireResponse {
    return { ...this.#target, ...this.#head, requestText: this.#requestText, body };
  }
}

/** A script that names no traffic is never shown uploads or other binary requests. */
export function isWorthReading(
  { guessed }: Interest,
  body: unknown,
  contentType: string | null | undefined,
): boolean {
  if (!guessed || body === null || body === undefined) return true;
  if (typeof body === "string" || body instanceof URLSearchParams) return true;
  return !(body instanceof FormData) && isTextual(contentType ?? (body instanceof Blob ? body.type : ""));
}

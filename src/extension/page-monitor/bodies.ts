import { MAX_RESPONSE_BYTES } from "../../core/adapter/watch.ts";
import type { WireBody } from "../../core/adapter/wire.ts";
import { fromBase64, toBase64 } from "../../core/lib/base64.ts";

export type Payload = string | Uint8Array<ArrayBuffer>;

export const NO_BODY: WireBody = { text: "" };

const TEXTUAL = /^text\/|json|x-www-form-urlencoded/i;

/** Not by `instanceof`: zone.js and other libraries put a `Promise` of their own in the page. */
export function isPending<Value>(value: Value | Promise<Value>): value is Promise<Value> {
  return typeof (value as Promise<Value> | null)?.then === "function";
}

export function isTextual(contentType: string | null | undefined): boolean {
  return TEXTUAL.test(contentType ?? "");
}

export function toWire(payload: Payload, asBytes: boolean): WireBody {
  if (!asBytes) return { text: typeof payload === "string" ? payload : new TextDecoder().decode(payload) };
  return {
    text: "",
    base64: toBase64(typeof payload === "string" ? new TextEncoder().encode(payload) : payload),
  };
}

function fromWire({ text, base64 }: WireBody): Payload {
  return base64 === undefined ? text : fromBase64(base64);
}

/** Copies, since the page may reuse its buffer as soon as the call returns. Null for forms, files and streams. */
export function payloadOf(body: unknown): Payload | Promise<Payload> | null {
  if (body === null || body === undefined) return "";
  if (typeof body === "string" || body instanceof URLSearchParams) return String(body);
  if (body instanceof ArrayBuffer) return new Uint8Array(body.slice(0));
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  if (body instanceof Blob && !(body instanceof File) && body.size <= MAX_RESPONSE_BYTES)
    return bytesOf(body);
  return null;
}

export async function bytesOf(source: Blob | Request | Response): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await source.arrayBuffer());
}

function through(payload: Payload, transform: GenericTransformStream): Promise<Payload> {
  return bytesOf(new Response(new Blob([payload]).stream().pipeThrough(transform)));
}

/** A request's body as the adapter sees it, and the way back. */
export interface OpenedBody {
  wire: WireBody;
  pack(rewritten: WireBody): Payload | Promise<Payload>;
}

/** Answers at once where it can, so that a request that needs nothing is not put off at all. */
export function openBody(
  payload: Payload | Promise<Payload>,
  bytes: boolean,
): OpenedBody | Promise<OpenedBody> {
  if (isPending(payload)) return payload.then((read) => openBody(read, bytes));
  if (typeof payload === "string") return { wire: toWire(payload, bytes), pack: fromWire };
  const asBytes = (rewritten: WireBody): Payload => {
    const next = fromWire(rewritten);
    return typeof next === "string" ? new TextEncoder().encode(next) : next;
  };
  const plain = { wire: toWire(payload, bytes), pack: asBytes };
  if (payload[0] !== 0x1f || payload[1] !== 0x8b) return plain;
  return through(payload, new DecompressionStream("gzip")).then(
    (unpacked) => ({
      wire: toWire(unpacked, bytes),
      pack: (rewritten) => through(fromWire(rewritten), new CompressionStream("gzip")),
    }),
    () => plain,
  );
}

import { fromByteArray, toByteArray } from "base64-js";
import type { WireBody } from "../wire.ts";
import type { Message } from "./format.ts";

export type Body = Pick<Message, "text" | "base64">;

export function bytesOf({ text, base64 }: Body): Uint8Array {
  return base64 === undefined ? new TextEncoder().encode(text) : toByteArray(base64);
}

export function textOf(body: Body): string {
  return body.base64 === undefined ? (body.text ?? "") : new TextDecoder().decode(bytesOf(body));
}

/** Text where that loses nothing and can be read, else base64. */
export function bodyOf(bytes: Uint8Array): Body {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  return /[\0\uFFFD]/.test(text) ? { base64: fromByteArray(bytes) } : { text };
}

export function joinBodies(bodies: Body[]): Body {
  if (bodies.every(({ base64 }) => base64 === undefined)) return { text: bodies.map(textOf).join("") };
  const parts = bodies.map(bytesOf);
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return bodyOf(whole);
}

export function wireBody(body: Body, asBytes: boolean): WireBody {
  return asBytes ? { text: "", base64: fromByteArray(bytesOf(body)) } : { text: textOf(body) };
}

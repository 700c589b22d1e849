import { toByteArray } from "base64-js";
import type { Helpers } from "../contract.ts";

// QuickJS is slow on a loop over bytes, so UTF-8 goes through its native URI functions.

/** Well under the most arguments that one call may have. */
const SLICE = 8192;

function toText(bytes: Uint8Array): string | null {
  let binary = "";
  for (let start = 0; start < bytes.length; start += SLICE)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + SLICE));
  try {
    return decodeURIComponent(escape(binary));
  } catch {
    return null;
  }
}

function fromText(text: string): Uint8Array {
  const binary = unescape(encodeURIComponent(text.toWellFormed()));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

function fromBase64(text: string): Uint8Array | null {
  const digits = text.replace(/=+$/, "");
  if (/[^\w+/-]/.test(digits) || digits.length % 4 === 1) return null;
  return toByteArray(digits.padEnd(Math.ceil(digits.length / 4) * 4, "="));
}

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export const byteHelpers: Helpers["bytes"] = { toText, fromText, fromBase64 };

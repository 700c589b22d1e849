// Encoders for stand-ins. They share no code with the decoders that they test.
import { gzipSync } from "node:zlib";
import type { Chunk, PageRequest } from "./types.ts";

export const JSON_TYPE = "application/json";

export function readJson(body: Buffer) {
  return JSON.parse(body.toString());
}

export function sse(data: unknown, event?: string) {
  return `${event ? `event: ${event}\n` : ""}data: ${typeof data === "string" ? data : JSON.stringify(data)}\n\n`;
}

export function eventStream(chunks: Chunk[]) {
  return { type: "text/event-stream", chunks };
}

export function jsonLines(type: string, lines: unknown[]) {
  return { type, chunks: lines.map((line) => `${JSON.stringify(line)}\n`) };
}

/** The request that carries the message, as JSON sent with fetch. */
export function jsonSend(url: string, body: unknown, reply: PageRequest["reply"]): PageRequest {
  return { isSend: true, via: "fetch", url, type: JSON_TYPE, body: JSON.stringify(body), reply };
}

/** The text so far, after each piece. */
export function snapshots(pieces: string[]) {
  return pieces.map((_, index) => pieces.slice(0, index + 1).join(""));
}

export function connectFrame(payload: Chunk, flags = 0) {
  const bytes = flags & 1 ? gzipSync(payload) : Buffer.from(payload);
  const header = Buffer.from([flags, 0, 0, 0, 0]);
  header.writeUInt32BE(bytes.length, 1);
  return Buffer.concat([header, bytes]);
}

type Value = number | string | Fields;
type Fields = { [field: number]: Value | Value[] };

function varint(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
}

/** A protobuf message from its fields by number. */
export function proto(fields: Fields): Buffer {
  const parts = Object.entries(fields).flatMap(([field, values]) =>
    [values].flat().flatMap((value) => {
      if (typeof value === "number") return Buffer.from([...varint(Number(field) * 8), ...varint(value)]);
      const bytes = typeof value === "string" ? Buffer.from(value) : proto(value);
      return [Buffer.from([...varint(Number(field) * 8 + 2), ...varint(bytes.length)]), bytes];
    }),
  );
  return Buffer.concat(parts);
}

/** The bytes at a path of field numbers, in a message that `proto` could have written. */
export function protoField(message: Buffer, [wanted, ...below]: number[]): Buffer {
  if (wanted === undefined) return message;
  let position = 0;
  const next = (): number => {
    const byte = message.readUInt8(position++);
    return byte < 128 ? byte : byte - 128 + 128 * next();
  };
  while (position < message.length) {
    const [tag, value] = [next(), next()];
    if (tag === wanted * 8 + 2) return protoField(message.subarray(position, position + value), below);
    if (tag % 8 === 2) position += value;
  }
  return Buffer.alloc(0);
}

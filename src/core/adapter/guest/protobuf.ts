import { BinaryReader, BinaryWriter, WireType } from "@bufbuild/protobuf/wire";
import type { Helpers } from "../contract.ts";
import { byteHelpers, joinBytes } from "./bytes.ts";

interface Field {
  number: number;
  /** Null for the fixed-width types, which are only ever copied. */
  value: Uint8Array | number | null;
  start: number;
  end: number;
}

function readValue(reader: BinaryReader, number: number, type: WireType): Field["value"] {
  if (type === WireType.LengthDelimited) return reader.bytes();
  if (type === WireType.Varint) return Number(reader.uint64());
  reader.skip(type, number);
  return null;
}

/** Bytes that are no message have no fields. */
function fieldsOf(message: Uint8Array): Field[] {
  const reader = new BinaryReader(message, () => "");
  const fields: Field[] = [];
  try {
    while (reader.pos < reader.len) {
      const start = reader.pos;
      const [number, type] = reader.tag();
      fields.push({ number, value: readValue(reader, number, type), start, end: reader.pos });
    }
    return fields;
  } catch {
    return [];
  }
}

function valuesAt(message: Uint8Array | undefined, path: string): Field["value"][] {
  let values: Field["value"][] = message ? [message] : [];
  for (const step of path.split(".").map(Number)) {
    const fields = values.flatMap((value) => (value instanceof Uint8Array ? fieldsOf(value) : []));
    values = fields.filter(({ number }) => number === step).map(({ value }) => value);
  }
  return values;
}

function messages(message: Uint8Array | undefined, path: string): Uint8Array[] {
  return valuesAt(message, path).filter((value) => value instanceof Uint8Array);
}

function fieldOf(number: number, value: Uint8Array): Uint8Array {
  return new BinaryWriter(() => new Uint8Array()).tag(number, WireType.LengthDelimited).bytes(value).finish();
}

function write(
  message: Uint8Array,
  [step, ...below]: number[],
  leaf: Uint8Array,
  adds: boolean,
): Uint8Array | null {
  if (step === undefined) return leaf;
  const fields = fieldsOf(message);
  const splice = (start: number, end: number, value: Uint8Array): Uint8Array =>
    joinBytes([message.subarray(0, start), fieldOf(step, value), message.subarray(end)]);
  for (const { number, value, start, end } of fields) {
    const inner = number === step && value instanceof Uint8Array && write(value, below, leaf, adds);
    if (inner) return splice(start, end, inner);
  }
  const isMessage = fields.length > 0 || message.length === 0;
  if (!adds || below.length > 0 || !isMessage) return null;
  // In the order of their numbers, as the page itself writes them.
  const at = fields.find(({ number }) => number > step)?.start ?? message.length;
  return splice(at, at, leaf);
}

function textWriter(adds: boolean): Helpers["protobuf"]["setText"] {
  return (message, path, text) =>
    write(message, path.split(".").map(Number), byteHelpers.fromText(text), adds);
}

export const protobufHelpers: Helpers["protobuf"] = {
  messages,
  text(message, path): string | null {
    const [bytes] = messages(message, path);
    return bytes ? byteHelpers.toText(bytes) : null;
  },
  number: (message, path) => valuesAt(message, path).find((value) => typeof value === "number") ?? 0,
  replaceText: textWriter(false),
  setText: textWriter(true),
};

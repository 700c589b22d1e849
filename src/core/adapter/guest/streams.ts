import { createParser } from "eventsource-parser";
import { isRecord } from "../../lib/own.ts";
import type { JsonEvent, SseEvent } from "../contract.ts";

export function parseJson(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return null;
  }
}

export function readSseEvents(text: string): SseEvent[] {
  const events: SseEvent[] = [];
  const parser = createParser({
    onEvent: ({ event, data }) =>
      events.push({ event: event?.trim() || "message", dataText: data, json: parseJson(data) }),
  });
  // The blank line ends a last event that came without one.
  parser.feed(`${String(text ?? "").replace(/^\uFEFF/, "")}\n\n`);
  return events;
}

export function readPatchOperations(value: unknown): unknown[] {
  if (!isRecord(value)) return [];
  return [value.v, value.ops, isRecord(value.v) ? value.v.ops : null].find(Array.isArray) ?? [];
}

/** Only the last record may be broken, since that is where a stream is cut. */
function intact<Item extends { dataText: string; json: unknown }>(records: Item[]): Item[] | null {
  const broken = records.findIndex(({ dataText, json }) => json === null && /^\s*\{/.test(dataText));
  return broken < 0 || broken === records.length - 1 ? records : null;
}

export function readJsonEvents<Data>(text: string): JsonEvent<Data>[] {
  return (intact(readSseEvents(text)) ?? []).map(({ event, dataText, json }) => ({
    event,
    dataText,
    data: (isRecord(json) ? json : {}) as Partial<Data>,
  }));
}

export function readJsonLines<Data>(text: string): Partial<Data>[] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  const records = intact(lines.map((dataText) => ({ dataText, json: parseJson(dataText) }))) ?? [];
  return records.map(({ json }) => json).filter(isRecord) as Partial<Data>[];
}

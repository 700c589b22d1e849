// Splits a body into the events, lines or frames that it is made of.
import type { AnswerPlace, FrameSource } from "../contract.ts";
import { byteHelpers } from "./bytes.ts";
import { frameHelpers } from "./frames.ts";
import { parseJson, readSseEvents } from "./streams.ts";

export interface StreamRecord {
  /** An SSE event's name, or the label in front of a JSON value, such as `0:`. */
  event?: string;
  data: unknown;
}

export interface Split {
  records: StreamRecord[];
  /** The start of a record whose end has not come. */
  rest: string;
  /** A record is damaged, so an answer made of the others would have a hole. */
  broken: boolean;
}

export const STRING_LITERAL = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** A lone quotation mark starts a string that is cut off. */
const TOKEN = new RegExp(`${STRING_LITERAL.source}|["[\\]{}]`, "g");

/** Numbers alone are lengths or counters, as in socket.io's `421`, and say nothing about the record. */
function labelOf(gap: string): string | undefined {
  const label = /[\w:.-]*\s*$/.exec(gap.slice(-40))?.[0].trim() ?? "";
  return /^(?:\d*|[\d:]*:\d+)$/.test(label) ? undefined : label;
}

/** Every JSON value in the text, whatever stands between them. */
function splitJson(text: string): Split {
  const whole = parseJson(text);
  if (typeof whole === "object" && whole) return { records: [{ data: whole }], rest: "", broken: false };
  const split: Split = { records: [], rest: "", broken: false };
  let [depth, start, end] = [0, 0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === '"') break;
    const closes = token === "]" || token === "}";
    if (depth === 0 && closes) continue;
    if (depth === 0) start = index;
    depth += closes ? -1 : Number(token.length === 1);
    if (depth > 0) continue;
    const source = text.slice(start, index + token.length);
    const data = parseJson(source);
    split.broken ||= data === null && source !== "[DONE]";
    split.records.push({ event: labelOf(text.slice(end, start)), data: data ?? source });
    end = start + source.length;
  }
  return { ...split, rest: text.slice(end) };
}

/** The data stays text, since a piece of a plain answer may look like JSON. Paths reach into it all the same. */
function splitSse(text: string, isWhole: boolean): Split {
  const last = isWhole ? undefined : [...text.matchAll(/\r?\n\r?\n/g)].at(-1);
  const end = isWhole ? text.length : last ? last.index + last[0].length : 0;
  const events = readSseEvents(text.slice(0, end));
  const isDamaged = ({ dataText, json }: (typeof events)[number]): boolean =>
    json === null && /^\{"/.test(dataText);
  return {
    records: events.map(({ event, dataText }) => ({ event, data: dataText })),
    rest: text.slice(end),
    broken: (isWhole ? events.slice(0, -1) : events).some(isDamaged),
  };
}

export function splitText(format: AnswerPlace["format"], text: string, isWhole: boolean): Split {
  if (format === "sse") return splitSse(text, isWhole);
  return format === "json" ? splitJson(text) : { records: [{ data: text }], rest: "", broken: false };
}

export function splitFrames(source: FrameSource): Split {
  const values = frameHelpers.read(source)?.map(({ payload }) => parseJson(byteHelpers.toText(payload)));
  const records = (values ?? []).map((data) => ({ data }));
  return { records, rest: "", broken: !values || values.includes(null) };
}

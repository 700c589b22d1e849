import { fromByteArray, toByteArray } from "base64-js";
import { gunzipSync } from "fflate";
import type { Frame, FrameSource, Helpers } from "../contract.ts";
import { joinBytes } from "./bytes.ts";

const HEADER = 5;
const GZIP = 1;
/** A channel that closes in the middle of a frame leaves its rest behind. */
const KEPT_CHANNELS = 4;

/** The start of a frame, in pieces that are joined only once `missing` more units have come. */
interface Rest {
  channelId: string;
  pieces: string[];
  missing: number;
}

function takeRest({ state, channelId }: FrameSource): Rest | undefined {
  const rests = (state?.unfinishedFrames ?? []) as Rest[];
  const index = rests.findIndex((rest) => rest.channelId === channelId);
  return index < 0 ? undefined : rests.splice(index, 1)[0];
}

function keepRest({ state, channelId }: FrameSource, pieces: string[], missing: number): void {
  if (!state || channelId === undefined) return;
  const rests = (state.unfinishedFrames ?? []) as Rest[];
  state.unfinishedFrames = [...rests, { channelId, pieces, missing }].slice(-KEPT_CHANNELS);
}

function unpack(flags: number, payload: Uint8Array): Frame | null {
  try {
    return flags & GZIP ? { flags: flags ^ GZIP, payload: gunzipSync(payload) } : { flags, payload };
  } catch {
    return null;
  }
}

function read(source: FrameSource): Frame[] | null {
  const chunk = source.chunkBytes ?? source.responseBytes ?? source.bodyBytes ?? new Uint8Array();
  const rest = takeRest(source);
  if (rest && chunk.length < rest.missing) {
    keepRest(source, [...rest.pieces, fromByteArray(chunk)], rest.missing - chunk.length);
    return [];
  }
  const bytes = rest ? joinBytes([...rest.pieces.map(toByteArray), chunk]) : chunk;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const frames: Frame[] = [];
  for (let start = 0; start < bytes.length; ) {
    const flags = view.getUint8(start);
    // Connect uses the two low bits, and gRPC-Web the highest.
    if (flags & 0x7c) return null;
    const end = start + HEADER + (start + HEADER <= bytes.length ? view.getUint32(start + 1) : 0);
    if (end > bytes.length) {
      keepRest(source, [fromByteArray(bytes.subarray(start))], end - bytes.length);
      break;
    }
    const frame = unpack(flags, bytes.subarray(start + HEADER, end));
    if (!frame) return null;
    frames.push(frame);
    start = end;
  }
  return frames;
}

function write(payload: Uint8Array): Uint8Array {
  const frame = joinBytes([new Uint8Array(HEADER), payload]);
  new DataView(frame.buffer).setUint32(1, payload.length);
  return frame;
}

function readText(source: FrameSource): string[] | null {
  const chunk = source.chunkText ?? source.responseText ?? "";
  const rest = takeRest(source);
  if (rest && chunk.length < rest.missing) {
    keepRest(source, [...rest.pieces, chunk], rest.missing - chunk.length);
    return [];
  }
  const text = (rest?.pieces.join("") ?? "") + chunk;
  const header = /\s*(\d*)(\n?)/y;
  const frames: string[] = [];
  for (let start = 0; start < text.length; ) {
    header.lastIndex = start;
    const [{ length }, digits, newline] = header.exec(text) as RegExpExecArray;
    if (!newline && start + length < text.length) return null;
    const end = start + length + (newline ? Number(digits) : 1);
    if (end > text.length) {
      keepRest(source, [text.slice(start)], end - text.length);
      break;
    }
    frames.push(text.slice(start + length, end));
    start = end;
  }
  return frames;
}

export const frameHelpers: Helpers["frames"] = { read, write, readText };

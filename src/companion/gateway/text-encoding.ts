import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "gbk" | "gb18030" | "windows-1252";

export interface TextFormat {
  encoding: Encoding;
  bom: boolean;
}

export const PLAIN_UTF8: TextFormat = { encoding: "utf-8", bom: false };

/** Enough to tell legacy encodings apart, counted from the first byte that is not ASCII. */
const SAMPLE_BYTES = 64 * 1024;

const MARKS: [Encoding, string][] = [
  ["utf-8", "efbbbf"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

/** Control characters but for those of layout and terminals, and what Unicode leaves undefined. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it is about.
const NOT_TEXT = /[^\P{Cc}\t-\r\x08\x1a\x1b]|[\p{Cn}\p{Cs}]/gu;

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

export function decodeAs(bytes: Buffer, encoding: Encoding): string {
  return iconv.decode(bytes, encoding, { stripBOM: false });
}

/** With no mark, the right byte order shows in spaces, line ends and other ASCII. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const readings = (["utf-16le", "utf-16be"] as const).map((encoding) => {
    const text = decodeAs(sample, encoding).replace(/\p{Cs}$/u, "");
    return { encoding, ascii: count(text, NOT_TEXT) > 0 ? 0 : count(text, /[\t-~]/g) };
  });
  const [best] = readings.sort((a, b) => b.ascii - a.ascii);
  return best && bytes.length % 2 === 0 && best.ascii >= sample.length / 100 ? best.encoding : undefined;
}

/**
 * Western text is often valid GBK too: "Müller" and "Größe" are. But there a high byte is followed by ASCII,
 * or the pair sits inside a word and would be a rare character.
 */
function looksChinese(sample: Buffer): boolean {
  if (decodeAs(sample, "gb18030").slice(0, -3).includes("\uFFFD")) return false;
  const text = sample.toString("latin1");
  const pairs = [...text.matchAll(/[\x81-\xfe]\d[\x81-\xfe]\d|[\x80-\xff].?/gs)];
  const western = pairs.filter(({ 0: pair, index }) => {
    if (pair.length === 4) return false;
    const around = `${text[index - 1] ?? " "}${text[index + 2] ?? " "}`;
    const isRare = pair.charCodeAt(0) >= 0xd8;
    return !(pair.charCodeAt(1) >= 0x80) || (isRare ? /[a-z]/i : /[A-Z]{2}/).test(around);
  });
  return western.length * 2 < pairs.length;
}

function legacyEncoding(bytes: Buffer): Encoding {
  // UTF-8 with a damaged or cut-off character is still UTF-8.
  const asUtf8 = bytes.toString();
  const faults = count(asUtf8, /\uFFFD/g);
  if (count(asUtf8, /[\u0080-\uFFFC]/g) > 3 * faults) return "utf-8";
  const start = bytes.findIndex((byte) => byte >= 0x80);
  if (!looksChinese(bytes.subarray(Math.max(0, start - 1), start + SAMPLE_BYTES))) return "windows-1252";
  return iconv.encode(decodeAs(bytes, "gbk"), "gbk").equals(bytes) ? "gbk" : "gb18030";
}

/** Undefined for bytes that are not text. */
export function detectFormat(bytes: Buffer): TextFormat | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000") return undefined; // UTF-32
  const marked = MARKS.find(([, mark]) => start.startsWith(mark))?.[0];
  if (marked) return { encoding: marked, bom: true };
  if (bytes.includes(0)) {
    const encoding = unmarkedUtf16(bytes);
    return encoding && { encoding, bom: false };
  }
  if (isUtf8(bytes)) return PLAIN_UTF8;
  const sample = bytes.toString("latin1", 0, SAMPLE_BYTES).replace(/[\x80-\x9f]/g, " ");
  return count(sample, NOT_TEXT) > sample.length / 50
    ? undefined
    : { encoding: legacyEncoding(bytes), bom: false };
}

import { NoticeError, notice } from "../i18n/notice.ts";

export const MAX_FILE_MEGABYTES = 10;

/** Without a byte-order mark, UTF-16 shows in the zero half of a first character such as `{`. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

function lineOf(text: string, character: string): number {
  return text.slice(0, text.indexOf(character)).split("\n").length;
}

/** The text of a user's file. Legacy code pages cannot be told apart, so they are refused, not guessed. */
export function decodeText(bytes: Uint8Array, maxMegabytes = MAX_FILE_MEGABYTES): string {
  if (bytes.length > maxMegabytes * 1024 * 1024) {
    throw new NoticeError(notice("fileTooLarge", maxMegabytes));
  }
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = lineOf(new TextDecoder(encoding).decode(bytes), "\uFFFD");
    throw new NoticeError(notice("fileNotUnicode", line));
  }
  if (text.includes("\0")) throw new NoticeError(notice("fileNotUnicode", lineOf(text, "\0")));
  // The decoder drops one byte-order mark; files that passed through two tools may have more.
  return text.replace(/^\uFEFF+/, "");
}

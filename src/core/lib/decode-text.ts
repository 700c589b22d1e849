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

/** The text of a user's file. A legacy code page is refused, not guessed. */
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

/**
 * Text in other code pages is often valid GBK too, but reads as rare characters. In Chinese most are
 * punctuation or common ones, which have rows of their own.
 */
function isCommonChinese(bytes: Uint8Array): boolean {
  // A UTF-8 file with a few damaged bytes is not one in another code page.
  const asUtf8 = new TextDecoder().decode(bytes);
  if (asUtf8.replace(/\P{Script=Han}/gu, "").length > asUtf8.replace(/[^\uFFFD]/g, "").length) return false;
  let balance = 0;
  for (let at = 0; at < bytes.length; at++) {
    const lead = bytes[at] ?? 0;
    if (lead < 0x80) continue;
    const inCommonRow = (lead >= 0xa1 && lead <= 0xa3) || (lead >= 0xb0 && lead <= 0xd7);
    balance += (bytes[++at] ?? 0) >= 0xa1 && inCommonRow ? 1 : -1;
  }
  return balance > 0;
}

/** As `decodeText`, and GBK too, in which Chinese Windows saves a config as "ANSI". */
export function decodeConfig(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    const mayBeGbk =
      error instanceof NoticeError && error.notice.key === "fileNotUnicode" && !bytes.includes(0);
    const text = mayBeGbk && isCommonChinese(bytes) ? new TextDecoder("gb18030").decode(bytes) : undefined;
    if (text === undefined || text.includes("\uFFFD")) throw error;
    return text;
  }
}

import { readFile, stat } from "node:fs/promises";
import { translate } from "../../core/i18n/catalogues.ts";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import { decodeText, MAX_FILE_MEGABYTES } from "../../core/lib/decode-text.ts";
import { messageOf, systemCodeOf } from "./log.ts";

/** The cause and the fix of a failure to reach a file or a folder, for a message that starts with its path. */
export function explainFileError(error: unknown): string {
  if (error instanceof NoticeError) return translate(error.notice);
  switch (systemCodeOf(error)) {
    case "ENOENT":
      return "It does not exist. Check the path.";
    case "EISDIR":
      return "It is a folder. Give the path of a file.";
    case "ENOTDIR":
      return "It is not a folder, or lies below a file. Check the path.";
    case "EACCES":
    case "EPERM":
      return "Access is denied. Check its permissions.";
    default:
      return messageOf(error);
  }
}

/** A user's text file, in any encoding that `decode` knows. */
export async function readText(
  path: string,
  decode: (bytes: Uint8Array) => string = decodeText,
): Promise<string> {
  if ((await stat(path)).size > MAX_FILE_MEGABYTES * 1024 * 1024) {
    throw new NoticeError(notice("fileTooLarge", MAX_FILE_MEGABYTES));
  }
  return decode(await readFile(path));
}

import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import bundledAdapters from "virtual:bundled-adapters";
import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { decodeText, MAX_FILE_MEGABYTES } from "../../../core/lib/decode-text.ts";
import { explainFileError } from "../../gateway/read-text.ts";

/** Reads a user's file and makes something of it. Any failure names the file. */
export async function readAs<Value>(
  path: string,
  maxMegabytes: number,
  parse: (bytes: Uint8Array) => Value,
): Promise<Value> {
  try {
    if ((await stat(path)).size > maxMegabytes * 2 ** 20)
      throw new NoticeError(notice("fileTooLarge", maxMegabytes));
    return parse(await readFile(path));
  } catch (cause) {
    throw new Error(`${path}: ${explainFileError(cause)}`, { cause });
  }
}

export function bundledScript(id: string): string {
  const script = bundledAdapters.find((adapter) => adapter.id === id)?.script;
  if (script !== undefined) return script;
  const ids = bundledAdapters.map((adapter) => adapter.id).join(", ");
  throw new Error(`There is no adapter “${id}”. Give a script's path, or one of: ${ids}.`);
}

/** An id wins over a file of the same name, which `./` still reaches. */
export async function readScript(name: string): Promise<string> {
  const isId = bundledAdapters.some(({ id }) => id === name) || (/^[\w-]+$/.test(name) && !existsSync(name));
  if (isId) return bundledScript(name);
  return readAs(name, MAX_FILE_MEGABYTES, (bytes) => decodeText(bytes).replace(/\r\n?/g, "\n"));
}

/** A HAR file holds every script and image of its page. */
const MAX_ARCHIVE_MEGABYTES = 256;

export function readArchive<Value>(path: string, parse: (text: string) => Value): Promise<Value> {
  return readAs(path, MAX_ARCHIVE_MEGABYTES, (bytes) => parse(decodeText(bytes, MAX_ARCHIVE_MEGABYTES)));
}

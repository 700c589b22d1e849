import { type ParseError, parse } from "jsonc-parser";
import { type Notice, NoticeError, notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import type { BackupContent } from "./content.ts";
import { BACKUP_KIND, readOwnBackup } from "./format.ts";
import { FULL_BACKUP_KIND, readFullBackup } from "./full-backup.ts";

/** Browsers word JSON errors differently, and some give no position, so a second parser finds the place. */
function syntaxProblem(text: string): Notice {
  if (text === "") return notice("backupEmpty");
  if (!text.trimStart().startsWith("{")) return notice("backupUnknown");
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: true });
  const { offset = 0, length = 0 } = errors[0] ?? {};
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  const isLastToken = offset + length >= text.length - 1;
  const leftOpen = errors.some((error) => error.offset >= text.length);
  return notice(isLastToken && leftOpen ? "backupTruncated" : "backupNotJson", line);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new NoticeError(syntaxProblem(text.trimEnd()));
  }
}

function readByKind(backup: unknown): BackupContent {
  if (!isRecord(backup)) throw new NoticeError(notice("backupUnknown"));
  if (backup.kind === BACKUP_KIND) return readOwnBackup(backup);
  const hasAreas = isRecord(backup.data) && ("local" in backup.data || "sync" in backup.data);
  if (backup.kind === FULL_BACKUP_KIND || (backup.kind === undefined && hasAreas)) {
    return readFullBackup(backup);
  }
  const isServerList = "mcpServers" in backup || "servers" in backup;
  throw new NoticeError(notice(isServerList ? "backupIsServerList" : "backupUnknown"));
}

/** Reads a backup of either format, or throws a NoticeError that says what is wrong and where. */
export function readBackup(text: string): BackupContent {
  const content = readByKind(parseJson(text));
  for (const items of [content.servers, content.presets]) {
    const ids = new Set<string>();
    for (const { id } of items) {
      if (ids.has(id)) throw new NoticeError(notice("backupRepeatedId", id));
      ids.add(id);
    }
  }
  return content;
}

import { type Notice, notice } from "../i18n/notice.ts";
import type { FilePreview, NoSandbox, UndoOutcome } from "./protocol.ts";

const MAX_NAMED = 10;

export function namePaths(paths: string[]): string {
  const rest = paths.length - MAX_NAMED;
  return paths.slice(0, MAX_NAMED).join(", ") + (rest > 0 ? `, … (+${rest})` : "");
}

/** What a command's card says of the sandbox. */
export function sandboxNotice(noSandbox: NoSandbox | undefined): Notice {
  switch (noSandbox?.cause) {
    case undefined:
      return notice("folderSandboxed");
    case "asked":
      return notice("folderNoSandboxAsked");
    case "platform":
      return notice("folderNoSandboxPlatform");
    case "missing":
      return notice("folderNoSandboxMissing", noSandbox.detail ?? "");
    case "failed":
      return notice("folderNoSandboxFailed", noSandbox.detail ?? "");
  }
}

/** What stands in for the part of a diff that is not shown. */
export function omissionNotice({ omitted, bytesBefore, bytesAfter }: FilePreview): Notice | undefined {
  return omitted && notice(omitted === "binary" ? "folderBinary" : "folderDiffCut", bytesBefore, bytesAfter);
}

export function undoNotice(outcome: UndoOutcome): Notice {
  switch (outcome.status) {
    case "undone":
      return outcome.paths.length > 0
        ? notice("folderUndone", namePaths(outcome.paths))
        : notice("folderUndoneAlready");
    case "conflict":
      return notice("folderUndoConflict", namePaths(outcome.paths));
    case "expired":
      return notice("folderUndoExpired");
    case "failed":
      return notice("folderUndoFailed", outcome.message);
  }
}

/** For the model's next message, after the user has pressed Undo. */
export function undoNote(serverAlias: string, paths: string[]): string {
  return (
    `The user undid your changes to these files of tools.${serverAlias}: ${namePaths(paths)}. ` +
    "They are as they were before. Read them again before you edit them, and do not redo the changes unless asked."
  );
}

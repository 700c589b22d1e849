import { existsSync } from "node:fs";
import { extname } from "node:path";
import { serial } from "../../../../core/lib/serial.ts";
import { packagePath } from "../../../cli/package-root.ts";
import { listArchive } from "../../archive.ts";
import { messageOf } from "../../log.ts";
import { FOLDER_LIMITS } from "../limits.ts";
import type { DocumentKind, DocumentRequest } from "../tasks/read-document.ts";
import script from "../tasks/read-document.ts?script";
import { Overrun, runTask } from "../tasks/run.ts";

const { documentMemoryMegabytes: megabytes, documentSeconds: seconds } = FOLDER_LIMITS;

/** One at a time, so that many reads at once need no more memory than one. */
const inTurn = serial();

/** `head` is the start of the file. */
export function documentKindOf(path: string, head: Buffer): DocumentKind | undefined {
  const extension = extname(path).toLowerCase();
  const signature = head.indexOf("%PDF-");
  if (signature === 0 || (extension === ".pdf" && signature > 0)) return "pdf";
  // Some programs export plain text under these names.
  if (!head.includes(0)) return undefined;
  if (/^\.doc[xm]$/.test(extension)) return "docx";
  return /^\.xls[xm]$/.test(extension) ? "xlsx" : undefined;
}

function cmapsFolder(): string {
  const built = packagePath("dist", "cli", "cmaps");
  return `${existsSync(built) ? built : packagePath("node_modules", "pdfjs-dist", "cmaps")}/`;
}

/** A small file can unpack to any size, and need not say so. It is read where it can be stopped. */
async function extract(request: DocumentRequest, signal: AbortSignal): Promise<string> {
  try {
    return await runTask<string>(script, request, { signal, megabytes, seconds });
  } catch (error) {
    const cause = messageOf(error);
    if (signal.aborted || cause.startsWith("It unpacks")) throw error;
    if (error instanceof Overrun)
      throw new Error(`It takes more than the limit of ${cause} to unpack. Split it.`);
    if (/password/i.test(cause)) throw new Error("It is protected by a password. Save a copy without one.");
    throw new Error(`It is damaged, or not a ${request.kind} file (${cause}). Save it again.`);
  }
}

export async function documentText(kind: DocumentKind, bytes: Buffer, signal: AbortSignal): Promise<string> {
  if (kind !== "pdf") listArchive(bytes);
  const text = await inTurn(() => extract({ kind, bytes, cmaps: cmapsFolder() }, signal));
  if (!text.trim())
    throw new Error("It holds no text. If it is a scan, ask the user for its pages as images.");
  return text;
}

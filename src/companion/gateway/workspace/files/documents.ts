import { existsSync } from "node:fs";
import { extname } from "node:path";
import { serial } from "../../../../core/lib/serial.ts";
import { packagePath } from "../../../cli/package-root.ts";
import { listArchive } from "../../archive.ts";
import { messageOf } from "../../log.ts";
import { FOLDER_LIMITS, MEGABYTE } from "../limits.ts";
import type { DocumentKind, DocumentRequest } from "../workers/document-task.ts";
import script from "../workers/document-task.ts?script";
import { runInWorker } from "../workers/run.ts";

const { documentMemoryMegabytes, documentSeconds } = FOLDER_LIMITS;
const WATCH_MS = 50;

/** One at a time, so that the memory that the process gains is this document's. */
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
async function extract(request: DocumentRequest, cancelled: AbortSignal): Promise<string> {
  const overrun = new AbortController();
  const ceiling = process.memoryUsage.rss() + documentMemoryMegabytes * MEGABYTE;
  const deadline = Date.now() + documentSeconds * 1000;
  const refuse = (limit: string): void =>
    overrun.abort(new Error(`It takes more than ${limit} to unpack. Split it.`));
  const watch = setInterval(() => {
    if (process.memoryUsage.rss() > ceiling) refuse(`${documentMemoryMegabytes} MB`);
    if (Date.now() > deadline) refuse(`${documentSeconds} s`);
  }, WATCH_MS);
  const signal = AbortSignal.any([cancelled, overrun.signal]);
  try {
    const resourceLimits = { maxOldGenerationSizeMb: 2 * documentMemoryMegabytes };
    return await runInWorker<string>(script, request, { signal, resourceLimits });
  } catch (error) {
    if (signal.aborted) throw error;
    if (/password/i.test(messageOf(error)))
      throw new Error("It is protected by a password. Save a copy without one.");
    throw new Error(`It is damaged, or not a ${request.kind} file (${messageOf(error)}). Save it again.`);
  } finally {
    clearInterval(watch);
  }
}

export async function documentText(kind: DocumentKind, bytes: Buffer, signal: AbortSignal): Promise<string> {
  if (kind !== "pdf") listArchive(bytes);
  const text = await inTurn(() => extract({ kind, bytes, cmaps: cmapsFolder() }, signal));
  if (!text.trim())
    throw new Error("It holds no text. If it is a scan, ask the user for its pages as images.");
  return text;
}

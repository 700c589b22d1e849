import type Mammoth from "mammoth";
import type * as Excel from "read-excel-file/node";
import type * as Unpdf from "unpdf";
import { checkUnpackedSize } from "../../archive.ts";
import { defineTask, type Load } from "./task.ts";

export type DocumentKind = "pdf" | "docx" | "xlsx";

export interface DocumentRequest {
  kind: DocumentKind;
  bytes: Uint8Array;
  /** The folder of the character maps that Chinese, Japanese and Korean PDFs refer to. */
  cmaps: string;
}

interface WordElement {
  type: string;
  value?: string;
  styleName?: string | null;
  numbering?: { level: string } | null;
  children?: WordElement[];
  notes?: { resolve(reference: WordElement): { body: WordElement[] } | null };
}

async function readPdf({ bytes, cmaps }: DocumentRequest, load: Load): Promise<string> {
  const { extractText, getDocumentProxy } = await load<typeof Unpdf>("unpdf");
  const pdf = await getDocumentProxy(new Uint8Array(bytes), {
    cMapUrl: cmaps,
    cMapPacked: true,
    verbosity: 0,
  });
  const { text: pages } = await extractText(pdf);
  if (!pages.some((page) => page.trim())) return "";
  return pages
    .map((page, index) => `[Page ${index + 1}]\n${page.trim() || "[No text; perhaps a scan.]"}\n`)
    .join("\n");
}

/** Mammoth's own plain text puts each cell of a table on a line of its own, and drops the footnotes. */
function wordText(element: WordElement, document: WordElement): string {
  const parts = (element.children ?? []).map((child) => wordText(child, document));
  switch (element.type) {
    case "text":
      return element.value ?? "";
    case "tab":
      return "\t";
    case "break":
      return "\n";
    case "noteReference": {
      const note = document.notes?.resolve(element)?.body.map((child) => wordText(child, document));
      return ` [Note: ${note?.join("").trim()}]`;
    }
    case "tableRow":
      return `| ${parts.map((cell) => cell.trim().replaceAll("\n", " ")).join(" | ")} |\n`;
    case "paragraph": {
      const heading = /^heading (\d)$/i.exec(element.styleName ?? "")?.[1];
      const bullet = element.numbering ? `${"  ".repeat(Number(element.numbering.level))}- ` : "";
      return `${heading ? `${"#".repeat(Number(heading))} ` : bullet}${parts.join("")}\n`;
    }
    default:
      return parts.join("");
  }
}

async function readDocx({ bytes }: DocumentRequest, load: Load): Promise<string> {
  const { default: mammoth } = await load<{ default: typeof Mammoth }>("mammoth");
  let text = "";
  const transformDocument = (document: WordElement): WordElement => {
    text = wordText(document, document);
    return { ...document, children: [] };
  };
  await mammoth.convertToHtml({ buffer: Buffer.from(bytes) }, { transformDocument });
  return text;
}

function csvCell(value: unknown): string {
  const text =
    value instanceof Date ? value.toISOString().replace(/(T00:00:00)?\.000Z$/, "") : String(value ?? "");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

async function readXlsx({ bytes }: DocumentRequest, load: Load): Promise<string> {
  const { default: exported } = await load<{ default: typeof Excel | typeof Excel.default }>(
    "read-excel-file/node",
  );
  const read = "default" in exported ? exported.default : exported;
  // A long whole number keeps its digits. A fraction loses the noise of its binary form, as it does in Excel.
  const parseNumber = (digits: string): string =>
    /^-?\d+$/.test(digits) ? digits : String(Number(Number(digits).toPrecision(15)));
  const sheets = await read(Buffer.from(bytes), { parseNumber, trim: false });
  return sheets
    .map(
      ({ sheet, data }) =>
        `[Sheet ${sheet}]\n${data.map((row) => `${row.map(csvCell).join(",")}\n`).join("")}`,
    )
    .join("\n");
}

const READERS = { pdf: readPdf, docx: readDocx, xlsx: readXlsx };

defineTask(async (request: DocumentRequest, load) => {
  if (request.kind !== "pdf") checkUnpackedSize(request.bytes);
  return READERS[request.kind](request, load);
});

import { BlockEnds } from "./block-end.ts";
import { fenceFor, type Line, readLines } from "./lines.ts";
import { mayHoldMarker, textMarker } from "./markers.ts";
import { sectionSpan } from "./section-span.ts";

export interface TextSection {
  name: string;
  text: string;
}

export interface SectionProblem {
  name: string;
  fault: "unfenced" | "unclosed" | "ambiguous" | "repeated" | "first";
}

export interface BlockParts {
  /** The comment on the first line, or empty. */
  title: string;
  /** Without its fence. The whole block where there is a problem. */
  code: string;
  sections: TextSection[];
  /** Why the block is refused. */
  problem: SectionProblem | null;
}

const OPENING_FENCE = /^([ \t]*)(`{3,}|~{3,})[^\n`]*\n/;
const TITLE = /^\s*(?:\/\/+(.*)|\/\*+(.*?)\*\/)/;

function withoutBlankStart(text: string): string {
  const indent = text.length - text.trimStart().length;
  return text.slice(text.lastIndexOf("\n", indent) + 1);
}

/** In a list item the fence is indented, and Markdown takes that much off each line. */
function outdent(text: string, indent: string): string {
  const lines = indent ? text.split("\n") : [];
  if (!indent || lines.some((line) => line.trim() !== "" && !line.startsWith(indent))) return text;
  return lines.map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line)).join("\n");
}

function unfence(body: string): string {
  const text = withoutBlankStart(body).trimEnd();
  const opening = OPENING_FENCE.exec(text);
  if (!opening) return text.trimStart().replace(/\n`{3,}$/, "");

  const [fenceLine, indent = "", fence = ""] = opening;
  let end = text.length;
  if (text.endsWith(fence)) while (end > fenceLine.length && text[end - 1] === fence[0]) end--;
  return outdent(text.slice(fenceLine.length, end).trimEnd(), indent);
}

/** The bare fence that is left open at the end of the lines, as opposed to one with a language. */
function openFenceIn(lines: Line[], run: string): "bare" | "named" | undefined {
  let open: "bare" | "named" | undefined;
  for (const { fence } of lines) {
    if (fence?.run.startsWith(run)) open = fence.bare ? (open ? undefined : "bare") : "named";
  }
  return open;
}

function readSections(block: string, lines: Line[], from: number): TextSection[] | SectionProblem {
  const sections = new Map<string, string>();
  let lacksFence: string | undefined;
  for (let index = from; index < lines.length; ) {
    const name = lines[index]?.section;
    // Only an end marker leads here, and one inside a block leaves open where its last text ends.
    if (!name) return { name: [...sections.keys()].at(-1) ?? "", fault: "ambiguous" };
    const span = sectionSpan(lines, index);
    if ("fault" in span) return { name, fault: span.fault };
    if (sections.has(name)) return { name, fault: "repeated" };
    const { indent = "", run = "" } = lines[span.first]?.fence ?? {};
    // One text lacks a closing fence and a later one has it to spare: they may be one text that holds a marker.
    const open = openFenceIn(lines.slice(span.first + 1, span.last), run);
    if (open === "bare" && lacksFence) return { name: lacksFence, fault: "ambiguous" };
    if (open) lacksFence ??= name;
    sections.set(name, outdent(block.slice(lines[span.first + 1]?.start, lines[span.last]?.start), indent));
    index = span.next;
  }
  return Array.from(sections, ([name, text]) => ({ name, text }));
}

function firstSection(lines: Line[]): number {
  const from = new BlockEnds(lines).pastFencedCode(0);
  return lines.findIndex((line, index) => index >= from && line.section);
}

/** Takes a block's body as the model wrote it, or as `joinBlock` did. */
export function splitBlock(block: string): BlockParts {
  const lines = mayHoldMarker(block) ? readLines(block) : [];
  const first = firstSection(lines);
  const code = unfence(block.slice(0, lines[first]?.start));
  const [, lineComment, comment] = TITLE.exec(code) ?? [];
  const title = (lineComment ?? comment ?? "").trim();
  const read = first < 0 ? [] : readSections(block, lines, first);
  if (!Array.isArray(read)) return { title, code: block, sections: [], problem: read };
  if (read[0] && !code) return { title, code: block, sections: [], problem: { ...read[0], fault: "first" } };
  return { title, code, sections: read, problem: null };
}

/** One spelling for each block, whichever fences it came in. Plain code is just itself. */
export function joinBlock({ code, sections }: Pick<BlockParts, "code" | "sections">): string {
  const fenced = (text: string): string => `${fenceFor(text)}\n${text}${fenceFor(text)}`;
  const isPlain = !/CHAT\\?_PLUS\\?_TEXT|^\s*(?:```|~~~)|\n```+$/.test(code);
  const texts = sections.map(({ name, text }) => `\n${textMarker(name)}\n${fenced(text)}`);
  return (isPlain ? code : fenced(`${code}\n`)) + texts.join("");
}

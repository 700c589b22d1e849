import { readFileSync, statSync } from "node:fs";
import { decodeAs, detectFormat, type Encoding } from "../../text-encoding.ts";
import { decodeFile } from "../../text-file.ts";
import { FOLDER_LIMITS, MEGABYTE } from "../limits.ts";
import { ignoreArguments, nameFrom, ripgrep, type ScanOutcome } from "./ripgrep.ts";
import { counted, fittingCount, type Scope, scopeFilter, withNotes } from "./scope.ts";

export interface Search extends Scope {
  pattern: string;
  literal?: boolean;
  ignoreCase?: boolean;
  context?: number;
  filesOnly?: boolean;
  limit: number;
  secrets: boolean;
}

/** By file, the lines as ripgrep printed them: `12:text` for a match, `13-text` beside one. */
type Hits = Map<string, string[]>;

const MAX_COUNTED = 20_000;
const MAX_COLUMNS = 400;
const MATCH = /^\d+:|^$/;

/** Ripgrep reads UTF-8 and marked UTF-16. Text beyond ASCII has other bytes in the legacy encodings. */
function legacyEncodingsFor(pattern: string): Encoding[] {
  if (/\p{Script=Han}|[\u3000-\u303f\uff00-\uffef]/u.test(pattern)) return ["gb18030"];
  return /[\xa0-\xff€‘’“”–—…œŒ]/.test(pattern) ? ["windows-1252"] : [];
}

function isIn(path: string, encoding: Encoding): boolean {
  try {
    if (statSync(path).size > FOLDER_LIMITS.fileMegabytes * MEGABYTE) return false;
    return detectFormat(readFileSync(path))?.encoding.replace("gbk", "gb18030") === encoding;
  } catch {
    return false; // It has just gone.
  }
}

function argumentsOf({
  folder,
  place,
  pattern,
  literal,
  ignoreCase,
  context,
  filesOnly,
  ignored,
}: Search): string[] {
  // A pattern from a text section ends in a line end that was not meant.
  const sought = pattern.replace(/(?<=.)\r?\n$/s, "");
  return [
    ...ignoreArguments(folder.root, ignored ?? false),
    ...[
      "--null",
      "--with-filename",
      "--line-number",
      "--no-heading",
      "--no-context-separator",
      "--engine=auto",
    ],
    ...["--crlf", `--max-columns=${MAX_COLUMNS}`, "--max-columns-preview"],
    ...(literal ? ["--fixed-strings"] : []),
    ...(ignoreCase ? ["--ignore-case"] : []),
    ...((literal ? /[\r\n]/ : /[\r\n]|\\[rn]/).test(sought) ? ["--multiline"] : []),
    filesOnly ? "--max-count=1" : `--context=${context ?? 0}`,
    ...[`--regexp=${sought}`, "--", place.name || "."],
  ];
}

async function collect(search: Search, hits: Hits, encoding?: Encoding): Promise<ScanOutcome> {
  const { folder, secrets, filesOnly, signal } = search;
  const isInScope = scopeFilter(search);
  const accept = (name: string): string[] | undefined => {
    if (!isInScope(name) || (!secrets && folder.isSecret(name))) return undefined;
    if (encoding && !isIn(folder.at(name).path, encoding)) return undefined;
    const lines: string[] = [];
    hits.set(name, lines);
    return lines;
  };
  let file: { printed: string; lines?: string[] } | undefined;
  let count = 0;
  return ripgrep({
    root: folder.root,
    args: [...(encoding ? [`--encoding=${encoding}`] : []), ...argumentsOf(search)],
    signal,
    onLine(line): boolean {
      const end = line.indexOf("\0");
      if (end < 0) return true;
      const printed = line.slice(0, end);
      if (file?.printed !== printed) file = { printed, lines: accept(nameFrom(printed)) };
      if (!file.lines || (filesOnly && file.lines.length > 0)) return true;
      file.lines.push(filesOnly ? "" : line.slice(end + 1));
      return ++count < MAX_COUNTED;
    },
  });
}

function show(name: string, line: string): string {
  if (line === "") return name;
  const bytes = Buffer.from(line.replace(/\r$/, ""), "latin1");
  return `${name}${MATCH.test(line) ? ":" : "-"}${decodeFile(bytes)?.text ?? decodeAs(bytes, "utf-8")}`;
}

export async function searchFolder(search: Search): Promise<string> {
  const { limit, secrets, ignored, filesOnly } = search;
  const hits: Hits = new Map();
  const first = await collect(search, hits);
  if (
    /regex parse error|could not be compiled|PCRE2: error compiling|not allowed in a regex/.test(
      first.complaints,
    )
  ) {
    throw new Error(
      `The pattern is not a valid regular expression. Pass literal: true to find it as it is.\n${first.complaints}`,
    );
  }
  let { complete } = first;
  for (const encoding of legacyEncodingsFor(search.pattern))
    complete &&= (await collect(search, hits, encoding)).complete;

  const found = [...hits.keys()]
    .sort()
    .flatMap((name) => (hits.get(name) ?? []).map((line) => ({ name, line })));
  const matches = found.filter(({ line }) => MATCH.test(line));
  const beyond = matches[limit];
  const lines = found.slice(0, beyond && found.indexOf(beyond)).map(({ name, line }) => show(name, line));
  const shown = fittingCount(lines);
  const rest = found.slice(shown).filter(({ line }) => MATCH.test(line));
  const files = counted(new Set(rest.map(({ name }) => name)).size, "file");
  const leftOut = filesOnly ? files : `${counted(rest.length, "more match", "more matches")} in ${files}`;
  const skipped = [
    !ignored && "ignored files",
    !secrets && "files with secrets",
    "binary files and documents",
  ];
  return withNotes(lines.slice(0, shown), [
    matches.length === 0 && `No matches. Not searched: ${skipped.filter(Boolean).join(", ")}.`,
    rest.length > 0 &&
      `${complete ? "" : "At least "}${leftOut} left out. Narrow the pattern, path or glob, or raise limit.`,
    !complete &&
      rest.length === 0 &&
      "The search was stopped early, so matches may be left out. Give a path.",
    first.complaints !== "" && `Not searched: ${first.complaints.split("\n", 1)[0]}`,
  ]);
}

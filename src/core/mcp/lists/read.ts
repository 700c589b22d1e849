import { notice } from "../../i18n/notice.ts";
import { readCommandLine } from "./command-line.ts";
import { readConfig } from "./config.ts";
import { readInstallLink } from "./install-links.ts";
import { readPairing, readUrlLine } from "./links.ts";
import { freeName } from "./names.ts";
import { type Config, serverOf, unreadable } from "./types.ts";

export interface ReadOptions {
  /** Takes any line for a command. Otherwise only launchers such as `npx`, and paths, are. */
  anyProgram?: boolean;
}

/** The most that Windows takes. Longer lines are not worth the time of every pattern. */
const MAX_LINE_LENGTH = 32_767;
const MAX_BLOCKS = 100;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours begin with one
const COLOUR = /\x1b\[[\d;]*m/g;
const FENCE = /^\s*(?:```|~~~)[\w-]*\s*$/;
const COMMENT = /^(?:#|\/\/|$)/;
const TOML =
  /^[\t \u3000]*(?:[[［【]{1,2} *[a-z_][\w-]*(?:[.．][^\n]*)?[\]］】]{1,2}\s*(?:#.*)?$|mcp_servers\b)/m;
const JSON_START = /^(?:[{｛]|[[［]\s*(?:[{｛\]]|$)|\/\*|["“”'‘＂][^"“”'’＂]*["“”'’＂]\s*[:：])/;

/** Of a README, what each fence holds, on the lines where it stands. Any other text is one block. */
function blocksOf(lines: string[]): string[][] {
  const fences = lines.flatMap((line, index) => (FENCE.test(line) ? [index] : []));
  // A TOML string of several lines may hold Markdown.
  if (fences.length === 0 || lines.slice(0, fences[0]).some((line) => line.includes('"""'))) return [lines];
  if (fences.length === 1) return [lines.with(fences[0] ?? 0, "")];
  return fences
    .slice(0, 2 * MAX_BLOCKS)
    .flatMap((start, index) =>
      index % 2 === 0 ? [lines.slice(0, fences[index + 1]).fill("", 0, start + 1)] : [],
    );
}

/** Each line, with those that continue it: in sh, cmd or PowerShell, or inside quoted JSON. */
function* logicalLines(lines: string[]): Generator<[string, number]> {
  for (let index = 0; index < lines.length; index++) {
    const first = index + 1;
    let text = lines[index]?.trim() ?? "";
    if (COMMENT.test(text)) continue;
    while (index + 1 < lines.length && text.length < MAX_LINE_LENGTH && /\s[\\^`]$|\s'\{[^']*$/.test(text)) {
      text = `${text.replace(/\s[\\^`]$/, "")} ${lines[++index]?.trim()}`;
    }
    yield [text, first];
  }
}

function readLine(text: string, line: number, { anyProgram = false }: ReadOptions): Config | undefined {
  if (text.length > MAX_LINE_LENGTH) return undefined;
  const known = readInstallLink(text, line) ?? readCommandLine(text, line, false);
  const entry = known ? undefined : readUrlLine(text, line);
  if (entry) return { entries: [{ ...entry, line }], inputs: [] };
  return known ?? (anyProgram ? readCommandLine(text, line, true) : undefined);
}

/** A part that could not be read becomes a problem among the servers of the others. */
function merge(parts: { config: Config | undefined; line: number }[]): Config {
  return {
    entries: parts.flatMap(({ line, config }) =>
      config?.entries.length
        ? config.entries
        : [{ problem: config?.fault ?? notice("serverListBadLine", line), line }],
    ),
    inputs: parts.flatMap(({ config }) => config?.inputs ?? []),
  };
}

function readBlock(lines: string[], options: ReadOptions): Config {
  const text = lines.join("\n");
  const first = lines.map((line) => line.trim()).find((line) => !COMMENT.test(line)) ?? "";
  if (JSON_START.test(first)) return readConfig(text, "json");
  if (TOML.test(text)) return readConfig(text, "toml");
  const paired = readPairing(text);
  if (paired) return { entries: paired.map((entry) => ({ ...entry, line: 1 })), inputs: [] };

  // Of two like lines, the first counts.
  const distinct = [...new Map([...logicalLines(lines)].reverse())].sort(([, a], [, b]) => a - b);
  const parts = distinct.map(([written, line]) => ({ line, config: readLine(written, line, options) }));
  const jsonAt = distinct.find(([written]) => JSON_START.test(written))?.[1];
  // JSON that was copied with the sentence before it.
  if (jsonAt && !parts.some(({ line, config }) => config && line < jsonAt))
    return readBlock([...lines].fill("", 0, jsonAt - 1), options);
  return parts.some(({ config }) => config) ? merge(parts) : readConfig(text, "json");
}

function readAnyForm(text: string, options: ReadOptions): Config {
  const parts = blocksOf(text.split("\n")).map((lines) => ({
    config: readBlock(lines, options),
    line: lines.findIndex(Boolean) + 1,
  }));
  return (parts.length === 1 && parts[0]?.config) || merge(parts);
}

/** Two servers may be named for the same host or package. */
function withDistinctNames(config: Config): Config {
  const taken = new Set<string>();
  for (const entry of config.entries) {
    if ("problem" in entry) continue;
    const server = serverOf(entry);
    server.name = freeName(server.name, taken);
    taken.add(server.name);
  }
  return config;
}

/** The one reader of all that people bring: a config, a command line, an install link, URLs, a pairing link. */
export function readServers(written: string, options: ReadOptions = {}): Config {
  // Web pages and word processors put no-break spaces everywhere, also inside values.
  const text = written
    .replace(/^[\uFEFF\u200b]+/, "")
    .replace(COLOUR, "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ");
  try {
    return withDistinctNames(readAnyForm(text, options));
  } catch (error) {
    // The parsers recurse, so thousands of nested brackets overflow the stack.
    const overflow =
      error instanceof RangeError || (error instanceof Error && error.name === "InternalError");
    if (!overflow) throw error;
    return unreadable(notice("serverListEmpty"));
  }
}

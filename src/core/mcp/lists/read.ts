import { notice } from "../../i18n/notice.ts";
import { readCommandLine } from "./command-line.ts";
import { readConfig } from "./config.ts";
import { readInstallLink } from "./install-links.ts";
import { readPairing, readUrlLine } from "./links.ts";
import { freeName } from "./names.ts";
import { type Config, unreadable } from "./types.ts";

export interface ReadOptions {
  /** Takes any line for a command. Otherwise only launchers such as `npx`, and paths, are. */
  anyProgram?: boolean;
}

const FENCE = /^\s*(?:```|~~~)[\w-]*\s*$/;
const COMMENT = /^(?:#|\/\/|$)/;
const TOML = /^\s*(?:[[［【]{1,2}\s*[a-z_][\w-]*(?:[.．][^\n]*)?[\]］】]{1,2}\s*(?:#.*)?$|mcp_servers\b)/m;
const JSON_START = /^(?:[{｛]|[[［]\s*(?:[{｛\]]|$)|\/\*|["“”'‘＂][^"“”'’＂]*["“”'’＂]\s*[:：])/;

/** Of a README, only what its fences hold. No line moves. */
function unfence(lines: string[]): string[] {
  const fences = lines.filter((line) => FENCE.test(line)).length;
  let inside = false;
  return lines.map((line) => {
    if (!FENCE.test(line)) return inside || fences < 2 ? line : "";
    inside = !inside;
    return "";
  });
}

/** Each line, with those that continue it: in sh, cmd or PowerShell, or inside quoted JSON. */
function* logicalLines(lines: string[]): Generator<[string, number]> {
  for (let index = 0; index < lines.length; index++) {
    const first = index + 1;
    let text = lines[index]?.trim() ?? "";
    if (COMMENT.test(text)) continue;
    while (index + 1 < lines.length && /\s[\\^`]$|\s'\{[^']*$/.test(text)) {
      text = `${text.replace(/\s[\\^`]$/, "")} ${lines[++index]?.trim()}`;
    }
    yield [text, first];
  }
}

function readLine(text: string, line: number, { anyProgram = false }: ReadOptions): Config | undefined {
  const known = readInstallLink(text, line) ?? readCommandLine(text, line, false);
  const entry = known ? undefined : readUrlLine(text, line);
  if (entry) return { entries: [{ ...entry, line }], inputs: [] };
  return known ?? (anyProgram ? readCommandLine(text, line, true) : undefined);
}

/** Undefined if no line is a link or a command. */
function readLines(lines: string[], options: ReadOptions): Config | undefined {
  const distinct = new Map([...logicalLines(lines)].reverse());
  const read = [...distinct]
    .sort(([, a], [, b]) => a - b)
    .map(([text, line]) => ({ line, config: readLine(text, line, options) }));
  if (!read.some(({ config }) => config)) return undefined;
  return {
    entries: read.flatMap(({ line, config }) =>
      config?.entries.length
        ? config.entries
        : [{ problem: config?.fault ?? notice("serverListBadLine", line), line }],
    ),
    inputs: read.flatMap(({ config }) => config?.inputs ?? []),
  };
}

function readAnyForm(text: string, options: ReadOptions): Config {
  const lines = unfence(text.split("\n"));
  const body = lines.join("\n");
  const first = lines.map((line) => line.trim()).find((line) => !COMMENT.test(line)) ?? "";
  if (JSON_START.test(first)) return readConfig(body, "json");
  if (TOML.test(body)) return readConfig(body, "toml");
  const paired = readPairing(text);
  if (paired) return { entries: paired.map((entry) => ({ ...entry, line: 1 })), inputs: [] };
  return readLines(lines, options) ?? readConfig(body, "json");
}

/** Two servers may be named for the same host or package. */
function withDistinctNames(config: Config): Config {
  const taken = new Set<string>();
  for (const entry of config.entries) {
    if ("problem" in entry) continue;
    const server = "local" in entry ? entry.local : entry.remote;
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

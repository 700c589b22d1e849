import { type Notice, notice } from "../../i18n/notice.ts";
import { own } from "../../lib/own.ts";
import { readConfig } from "./config.ts";
import { readEntry } from "./entry.ts";
import { isLauncher, programOf } from "./names.ts";
import { type Config, unreadable } from "./types.ts";
import { plainArgument } from "./typography.ts";
import { splitWords } from "./words.ts";

const ASSIGNMENT = /^([A-Za-z_]\w*)[=＝](.*)$/s;
const HEADER = /^([\w-]+)[:：](?!\/\/)\s*(.*)$/s;
const PATH = /^(?:[~.]{0,2}[\\/](?![/*])|[A-Za-z]:[\\/]|[$%])/;

/** The options of `claude`, `codex` and `gemini mcp add` that take a value, by the key that they set. */
const OPTIONS: Record<string, string> = {
  "-e": "env",
  "--env": "env",
  "-H": "headers",
  "--header": "headers",
  "-t": "type",
  "--transport": "type",
  "--url": "url",
  "--bearer-token-env-var": "bearer_token_env_var",
  "--client-id": "clientId",
  "--include-tools": "includeTools",
  "--exclude-tools": "excludeTools",
  "-s": "scope",
  "--scope": "scope",
  "--callback-port": "callbackPort",
  "--timeout": "timeout",
  "--description": "description",
};
const SWITCHES = ["--trust", "--client-secret"];

interface AddCommand {
  /** The name, then the URL or the program with its arguments. */
  operands: string[];
  values: Record<string, string[]>;
}

function pairs(words: string[] | undefined, pattern: RegExp): Record<string, string> {
  return Object.fromEntries((words ?? []).map((word) => pattern.exec(word)?.slice(1) ?? []));
}

/** After the program, and with no `--`, only what can hardly be the program's own is the app's. */
function isAppOption([, program = ""]: string[], key: string | undefined, value = ""): boolean {
  if (key === "scope") return /^(user|local|project)$/.test(value);
  return key === "env" && ASSIGNMENT.test(value) && !/^(docker|podman)$/.test(programOf(program));
}

function readOptions(words: string[], line: number): AddCommand | Notice {
  const operands: string[] = [];
  const values: AddCommand["values"] = {};
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (/^(--|[–—])$/.test(word)) return { operands: [...operands, ...rest], values };
    const [, option = word, attached] = /^(--[\w-]+)=(.*)$/s.exec(word) ?? [];
    const key = own(OPTIONS, option);
    const inProgram = operands.length > 1 && !/^https?:/i.test(operands[1] ?? "");
    if (!word.startsWith("-") || (inProgram && !isAppOption(operands, key, attached ?? rest[0]))) {
      operands.push(word);
    } else if (!SWITCHES.includes(option)) {
      const value = attached ?? rest.shift();
      const pattern = own({ env: ASSIGNMENT, headers: HEADER }, key ?? "");
      if (!key || value === undefined || pattern?.test(value) === false)
        return notice("serverListBadOption", line, option);
      const given = [value];
      while (pattern?.test(rest[0] ?? "")) given.push(...rest.splice(0, 1));
      values[key] = [...(values[key] ?? []), ...given];
    }
  }
  return { operands, values };
}

function readAddCommand([verb, ...words]: string[], line: number): Config {
  const read = readOptions(words, line);
  if ("key" in read) return unreadable(read);
  const [name, target = "", ...args] = read.operands;
  if (verb === "add-json") return readConfig(target, "json", { name, line });
  const { env, headers, type, url, clientId, includeTools, excludeTools, bearer_token_env_var } = read.values;
  const value = {
    ...(/^https?:/i.test(target) || /http|sse/.test(type?.[0] ?? "")
      ? { url: target }
      : { command: target, args }),
    ...(url && { url: url[0] }),
    type: type?.[0],
    env: pairs(env, ASSIGNMENT),
    headers: pairs(headers, HEADER),
    oauth: { clientId: clientId?.[0] },
    bearer_token_env_var: bearer_token_env_var?.[0],
    includeTools: includeTools?.flatMap((list) => list.split(",")),
    excludeTools: excludeTools?.flatMap((list) => list.split(",")),
  };
  return { entries: [{ ...readEntry(name, value, line), line }], inputs: [] };
}

/** A line that starts a server, or adds one to another app. Undefined for text that looks like neither. */
export function readCommandLine(text: string, line: number, anyProgram: boolean): Config | undefined {
  const bare = text
    .replace(/^(?:[$%>❯]|PS [^>]*>|[A-Z]:\\[^>\s]*>)\s+|^& |。$/g, "")
    .replace(/^`([^`]+)`$/, "$1");
  const split = splitWords(bare);
  const all = ("words" in split ? split.words : bare.split(/\s+/)).map(plainArgument);
  const start = all.findIndex((word) => !ASSIGNMENT.test(word));
  const [program = "", ...args] = start < 0 ? [] : all.slice(start);
  const adds = args[0] === "mcp" && /^add(-json)?$/.test(args[1] ?? "");
  const addsToCode = /^code(-insiders)?$/.test(program) && args[0] === "--add-mcp";
  const isProgram =
    isLauncher(program) || PATH.test(program) || (/mcp/i.test(program) && args[0]?.startsWith("-"));
  if (!program || !(adds || addsToCode || isProgram || anyProgram)) return undefined;
  if ("needsShell" in split) return unreadable(notice("serverListNeedsShell", line, split.needsShell));

  if (adds) return readAddCommand(args.slice(1), line);
  // For cmd and PowerShell, READMEs escape the quotes even inside single ones.
  if (addsToCode)
    return readConfig(args[1]?.replace(/^\{\\".*/, (json) => json.replaceAll('\\"', '"')) ?? "", "json", {
      line,
    });
  const value = { command: program, args, env: pairs(all.slice(0, start), ASSIGNMENT) };
  return { entries: [{ ...readEntry(undefined, value, line), line }], inputs: [] };
}

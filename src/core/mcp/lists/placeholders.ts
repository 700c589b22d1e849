import { own } from "../../lib/own.ts";

/** A value that a server list leaves for the user, or for the environment, to give. */
export interface Placeholder {
  /** The key of its value in `fillPlaceholders`. */
  id: string;
  label: string;
  secret: boolean;
  default?: string;
  /** In a program's entry: left empty, it is taken from the gateway's environment. */
  optional?: boolean;
}

export interface FoundPlaceholder {
  id: string;
  written: string;
  /** A `bare` one is `$NAME` or `%NAME%`. A `blank` is a README's "put yours here". */
  kind: "braced" | "input" | "bare" | "blank";
  default?: string;
}

const WINDOWS_NAMES =
  "UserProfile|userprofile|AppData|appdata|LocalAppData|localappdata|ProgramFiles|ProgramData|SystemRoot|UserName|username|Temp|temp";
const SECRET_WORD = "(?:key|token|secret|password)";

const PLACEHOLDER = new RegExp(
  [
    // VS Code's ${input:x} and ${env:X}; ${X} and ${X:-default} as in a shell.
    String.raw`\$\{(?:(?<input>input:)|env:)?(?<braced>[^{}]{1,200}?)(?::-(?<fallback>[^{}]*))?\}`,
    // OpenCode's {env:X} and PowerShell's $env:X.
    String.raw`\{env:(?<braced2>\w+)\}|\$env:(?<bare>\w+)`,
    // Only as a whole word, since a real token may hold a dollar sign.
    String.raw`(?<=^|[\s=:;,])\$(?<bare2>[A-Z_][A-Z0-9_]+)(?=$|[\s&/\\:;,@])`,
    // Not the "%C3ABC%20" of an encoded URL.
    String.raw`%(?![\dA-F]{2}\w*%[\dA-F]{2})(?<bare3>[A-Z_][A-Z\d_]{2,}|${WINDOWS_NAMES})%`,
    String.raw`<(?<angled>\p{L}[\p{L}\w -]{1,60})>`,
    String.raw`\{\{ ?(?<blank>[A-Z][A-Z\d_]{2,}) ?\}\}|\{(?<blank2>file:[^{}]+)\}`,
    String.raw`(?<![A-Za-z\d])(?<blank3>YOUR[_-][A-Z_-]*[A-Z]|your[_-](?:[a-z]+[_-]){0,4}${SECRET_WORD}(?:[_-]here)?)(?![A-Za-z\d])`,
    String.raw`(?<=^|[\s=])(?<blank4>(?:[你您]|请?[填输替在])[\p{L}\w -]{0,30}?(?:密钥|令牌|密码|[Kk]ey|KEY|[Tt]oken|TOKEN))(?=$|&)`,
  ].join("|"),
  "gu",
);

/** A program's argument may well hold `<div>` or `<think>`. A URL or a header does not. */
const BLANK_IN_PROGRAM = new RegExp(
  String.raw`^[A-Z]{3,}$|[_ -]|\p{Script=Han}|^[Yy]our|(?:${SECRET_WORD}|Key|Token|path|dir|directory|folder|user(?:name)?|host|port|url|database)$`,
  "u",
);

export type Setting = "address" | "program";

function foundIn(match: RegExpMatchArray, setting: Setting): FoundPlaceholder | undefined {
  const { input, fallback, ...groups } = match.groups ?? {};
  const [group = "", id = ""] = Object.entries(groups).find(([, value]) => value !== undefined) ?? [];
  if (group === "angled" && setting === "program" && !BLANK_IN_PROGRAM.test(id)) return undefined;
  // The `${a + b}` or `${name%/*}` of a script.
  if (group === "braced" && setting === "program" && !/^([\p{L}\w.:-]+|\/)$/u.test(id)) return undefined;
  const kind = (["braced", "bare"] as const).find((name) => group.startsWith(name)) ?? "blank";
  return {
    id,
    written: match[0],
    kind: input ? "input" : kind,
    ...(fallback !== undefined && { default: fallback }),
  };
}

export function findPlaceholders(text: string, setting: Setting = "address"): FoundPlaceholder[] {
  return [...text.matchAll(PLACEHOLDER)].flatMap((match) => foundIn(match, setting) ?? []);
}

/** `valueFor` also gets the text before the place. Where it gives no value, the placeholder stays. */
export function replacePlaceholders(
  text: string,
  setting: Setting,
  valueFor: (found: FoundPlaceholder, before: string) => string | undefined,
): string {
  let result = "";
  let position = 0;
  for (const match of text.matchAll(PLACEHOLDER)) {
    const found = foundIn(match, setting);
    result += text.slice(position, match.index);
    result += (found && valueFor(found, result)) ?? match[0];
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}

export function givenValue(values: Record<string, string>, id: string): string | undefined {
  return own(values, id)?.trim() || undefined;
}

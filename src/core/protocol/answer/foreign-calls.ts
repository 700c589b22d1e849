import { toolPath } from "../../instructions/signature.ts";
import type { Manifest } from "../../mcp/types.ts";

export interface ForeignCall {
  index: number;
  /** As a block would call it. */
  path: string;
  /** Markup is made for calling, while JSON and code are also what an explanation shows. */
  form: "markup" | "json" | "code";
}

const NAME = String.raw`(?<name>[\p{L}\p{N}_$][\p{L}\p{N}_$.:/-]{0,160})`;
const BAR = "[|｜]";
const NAME_KEY = "(?:name|tool|tool_?name|function|function_?name|action|recipient_name)";
const ARGUMENTS_KEY = "(?:arguments|args|parameters|params|input|(?:tool|action)_?(?:input|args))";

/** Each finds the name in one family's way of calling a tool. */
const FORMS = (
  [
    [
      "markup",
      String.raw`<[^<>\n]{0,24}(?:invoke|tool_call|tool_use|tool|function)\s+name\s*=\s*["']${NAME}`,
    ],
    ["markup", `<function=["']?${NAME}`],
    ["markup", String.raw`<(?:tool_name|(?:\w+:)?tool_call|function_call)>\s{0,9}${NAME}`],
    ["markup", String.raw`<(?:tool_use|tool_call|function_call)>\s{0,20}<name>${NAME}`],
    ["markup", String.raw`<${BAR}tool[▁_]call[▁_]begin${BAR}>\s?(?:function<${BAR}tool▁sep${BAR}>)?${NAME}`],
    ["markup", String.raw`(?:\[TOOL_CALLS\]\s?|commentary to=|<\|python_tag\|>)${NAME}`],
    [
      "markup",
      String.raw`(?:<[^<>\n]{0,24}(?:tool_?calls?|tool_use|function_?calls?)\|?>|\[TOOL_CALLS\])[^<]{0,2000}?"${NAME_KEY}"\s*:\s*"${NAME}"`,
    ],
    ["markup", String.raw`^Action: ?${NAME}\s{1,9}Action Input:`],
    [
      "markup",
      String.raw`^<${NAME}>\s{0,20}<(?<inner>\w{1,40})>[^<]{0,2000}</\k<inner>>[\s\S]{0,2000}?</\k<name>>`,
    ],
    [
      "json",
      String.raw`["']${NAME_KEY}["']\s*:\s*["']${NAME}["']\s*,(?:(?!"description")[^{}]){0,200}?["']${ARGUMENTS_KEY}["']\s*:`,
    ],
    ["json", String.raw`"${ARGUMENTS_KEY}"\s*:\s*\{[^\n]{0,2000}?\}\s*,\s*"${NAME_KEY}"\s*:\s*"${NAME}"`],
    ["json", String.raw`"(?:tool|tool_?name)"\s*:\s*"${NAME}"`],
    ["code", String.raw`(?<![\w.$])(?=tools\.|toolDocs\.|default_api\.)${NAME}\(`],
    ["code", String.raw`\bawait (?=\w+\.\w+\(\{)${NAME}\(`],
  ] as const
).map(([form, source]) => ({ form, pattern: new RegExp(source, "gimu") }));

function spelling(name: string): string {
  return name
    .replace(/^(?:functions|default_api|tools)\.|^mcp_+|:\d+$/g, "")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

/** Paths by each way to spell a tool: alone or after its server, with any separator. */
function pathsBySpelling(manifest: Manifest): Map<string, string> {
  const paths = new Map(["search", "describe"].map((name) => [`tooldocs${name}`, `toolDocs.${name}`]));
  for (const server of manifest) {
    for (const tool of server.tools) {
      for (const name of [tool.alias, `${server.alias}_${tool.alias}`])
        paths.set(spelling(name), toolPath(server, tool));
    }
  }
  return paths;
}

/** Calls of enabled tools that are not written as a block, in order. */
export function findForeignCalls(prose: string, manifest: Manifest): ForeignCall[] {
  const named = FORMS.flatMap(({ form, pattern }) =>
    Array.from(prose.matchAll(pattern), ({ index, groups }) => ({ form, index, name: groups?.name ?? "" })),
  );
  if (named.length === 0 || manifest.every(({ tools }) => tools.length === 0)) return [];
  const paths = pathsBySpelling(manifest);
  return named
    .flatMap(({ form, index, name }): ForeignCall[] => {
      const path = paths.get(spelling(name));
      // Other programs have a `tools` or a `files` too, so code must name both the server and the tool.
      const isOurs = form !== "code" || name.startsWith("default_api") || path?.endsWith(name);
      return path && isOurs ? [{ index, path, form }] : [];
    })
    .sort((a, b) => a.index - b.index);
}

import { notice } from "../../i18n/notice.ts";
import { readConfig } from "./config.ts";
import { type Config, unreadable } from "./types.ts";

/** Cursor's and VS Code's links, and the web addresses that a README's badges use for them. */
const INSTALL_LINK = new RegExp(
  `(?:${[
    String.raw`cursor://[\w.-]+/mcp/install`,
    String.raw`https://(?:www\.)?cursor\.com/(?:[\w-]+/)?install-mcp`,
    "vscode(?:-insiders)?:/*mcp/install",
    String.raw`https://(?:insiders\.)?vscode\.dev/redirect(?:/mcp/install)?`,
  ].join("|")})\\?(\\{.*\\}|[^\\s"<>。，]*)`,
  "i",
);

function unescaped(text: string): string {
  return /^%7B/i.test(text) ? decodeURIComponent(text) : text;
}

/** Read as a query, base64 has had its plus signs turned to spaces. */
function fromBase64(text: string): string {
  const binary = atob(text.replace(/[ -]/g, "+").replaceAll("_", "/").replace(/=+$/, ""));
  return new TextDecoder("utf-8", { fatal: true }).decode(
    Uint8Array.from(binary, (byte) => byte.charCodeAt(0)),
  );
}

function readQuery(query: string, line: number): Config | undefined {
  if (/^(\{|%7B)/i.test(query)) return readConfig(unescaped(query), "json", { line });
  const fields = new URLSearchParams(query.replaceAll("&amp;", "&"));
  const inner = fields.get("url");
  if (inner) return readInstallLink(inner, line);
  const config = unescaped(fields.get("config") ?? "");
  const json = config.startsWith("{") ? config : unescaped(fromBase64(config));
  const read = readConfig(json, "json", { name: fields.get("name")?.trim() || undefined, line });
  const { inputs } = readConfig(`{"inputs":${fields.get("inputs") ?? "[]"}}`, "json");
  return { ...read, inputs: [...read.inputs, ...inputs] };
}

/** Undefined if the text holds no install link. It may stand in Markdown, or in a sentence. */
export function readInstallLink(text: string, line: number): Config | undefined {
  const query = INSTALL_LINK.exec(text)?.[1];
  if (query === undefined) return undefined;
  const broken = unreadable(notice("serverListBadLink", line));
  try {
    const config = readQuery(query.replace(/\)\[!.*|[).,]+$/, ""), line);
    return config?.entries.length ? config : broken;
  } catch {
    return broken;
  }
}

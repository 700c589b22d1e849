import { notice } from "../../i18n/notice.ts";
import { gatewayServerUrl, type Pairing, readPairingLink } from "../pairing.ts";
import { checked, type Entry } from "./entry.ts";

/** Parts of a URL that say nothing about which server it is. */
const COMMON_WORD = /^(mcp|sse|api|www|http|stream|v\d+)?$/i;

/** The name after a gateway's prefix, else the telling part of the host. Other paths may hold a secret. */
export function nameFromUrl(address: string): string {
  if (!URL.canParse(address)) return "server";
  const { hostname, pathname, port } = new URL(address);
  const served = /\/api\/v2\/(?:mcp|sse)\/([^/]+)/.exec(pathname)?.[1];
  if (served) return new URLSearchParams(`name=${served}`).get("name") ?? served;
  if (/^([\d.]+|\[.*\]|localhost)$/.test(hostname)) return `local ${port}`.trim();
  return hostname.split(".").find((label) => !COMMON_WORD.test(label)) ?? hostname;
}

function pairedEntries({ origin, token, servers }: Pairing): Entry[] {
  if (token === "" || servers.length === 0) return [{ problem: notice("serverListPairingCut") }];
  const headers = { Authorization: `Bearer ${token}` };
  return [...new Set(servers)].map((name) =>
    checked({
      name,
      url: gatewayServerUrl(origin, name),
      transport: "streamable-http",
      headers,
      enabled: true,
    }),
  );
}

/** A pairing link, also amid the gateway's other output, or server URLs, one a line. Else undefined. */
export function readLinks(text: string): Entry[] | undefined {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  if (lines.some((line) => /^[{["]/.test(line))) return undefined;
  for (const [word] of text.matchAll(/https?:\/\/[^\s"<>]+/g)) {
    const pairing = URL.canParse(word) && readPairingLink(new URL(word));
    if (pairing) return pairedEntries(pairing);
  }
  const urls = [...new Set(lines.filter(Boolean))];
  if (!urls.every((line) => /^([a-z]+:\/\/|(localhost|[\d.]+):\d+)\S*$/i.test(line))) return undefined;
  return urls.map((line) => {
    const url = line.includes("://") ? line : `http://${line}`;
    return checked({ name: nameFromUrl(url), url, transport: "auto", headers: {}, enabled: true });
  });
}

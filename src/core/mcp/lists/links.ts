import { notice } from "../../i18n/notice.ts";
import { gatewayServerUrl, type Pairing, readPairingLink } from "../pairing.ts";
import { cleanUrl } from "./address.ts";
import { checked, readEntry } from "./entry.ts";
import type { Entry } from "./types.ts";

/** A URL alone on its line: perhaps in a list, after a label, in brackets, or before the rest of a sentence. */
const URL_LINE =
  /^(?:[-*•] |\d+[.)] )?(?:[^:："]{1,40}[:：]\s*|\[[^\]]*\](?=\()|[\p{Script=Han}\s]+)??([<(（“"'`「【]?)((?:[a-z]+[:：][/／]{2}|(?:localhost|[\d.]+)[:：]\d+|(?:[a-z\d-]+\.)+[a-z]{2,}(?=\/))(?:<[^<>]+>|[^\s，；])*)(?:[，；].*|\s*。)?$/iu;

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

/** The servers of a pairing link, also amid the gateway's other output. */
export function readPairing(text: string): Entry[] | undefined {
  for (const [word] of text.matchAll(/https?:\/\/[^\s"'`<>()。，；）”]+/g)) {
    const link = cleanUrl(word).replace(/[.,;]+$/, "");
    const pairing = URL.canParse(link) && readPairingLink(new URL(link));
    if (pairing) return pairedEntries(pairing);
  }
  return undefined;
}

export function readUrlLine(text: string, line: number): Entry | undefined {
  const [, opening, written] = URL_LINE.exec(text) ?? [];
  if (written === undefined) return undefined;
  const inSentence = cleanUrl(written).replace(/[.,;]+$/, "");
  const url = cleanUrl(opening ? inSentence.replace(/[>)"'`]$/, "") : inSentence);
  const scheme = /^(localhost|[\d.]+):/i.test(url) ? "http" : "https";
  return readEntry(undefined, { url: /^[a-z]+:\/\//i.test(url) ? url : `${scheme}://${url}` }, line);
}

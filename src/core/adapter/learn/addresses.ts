// Patterns for addresses, in which the parts that name one conversation are left open.
import type { AdapterMeta } from "../contract.ts";
import { protocolHelpers } from "../guest/protocol.ts";
import type { Sample } from "../sample/format.ts";

const { escapeRegExp } = protocolHelpers;

const COLLECTION = /(?:conversations|chats|threads|sessions|organizations|users|rooms)$/i;
const OPENS_A_CHAT = /(?:^|[_-])(?:new|create|start)(?:$|[_-])/i;
const ID_PARAMETER = /^(?:id|c|.*(?:chat|conversation|thread|session)_?(?:id)?)$/i;

export function looksLikeId(part: string): boolean {
  if (/^v\d+(?:\.\d+)?(?:alpha|beta)?\d*$/i.test(part) || part.includes(".")) return false;
  const isRandomCase = (part.match(/[a-z][A-Z]/g) ?? []).length * 4 >= part.length && part.length >= 8;
  return (
    /^\d+$/.test(part) || (/\d/.test(part) && part.length >= 5 && !/^[a-z_-]+\d$/i.test(part)) || isRandomCase
  );
}

function segmentPatterns(url: string): string[] {
  return new URL(url).pathname.split("/").map((part, index, all) => {
    const isMember = COLLECTION.test(all[index - 1] ?? "") && index < all.length - 1;
    return looksLikeId(part) || isMember ? "[^/]+" : escapeRegExp(part);
  });
}

export function addressPattern(url: string): string {
  const path = segmentPatterns(url).join("/");
  // A path with no word in it could end any address.
  return `${/\w/.test(path) ? "" : "//[^/]+"}${path}(\\?|$)`;
}

/** A request that opens a chat has a sibling for the later messages, which one turn does not show. */
export function sendPattern(url: string): string {
  const parts = segmentPatterns(url);
  const opens = OPENS_A_CHAT.test(parts.at(-1) ?? "") && parts.length > 2;
  return opens ? `${parts.slice(0, -1).join("/")}/` : addressPattern(url);
}

function idPattern(address: string, isNew: (part: string) => boolean): string | undefined {
  const { pathname, hash, searchParams } = new URL(address);
  const isId = (part: string): boolean => looksLikeId(part) || (isNew(part) && part.length >= 8);
  for (const path of [hash.replace(/\?.*/s, ""), pathname]) {
    const parts = path.replace(/^#/, "#/").replace("#//", "#/").split("/");
    const at = parts.findLastIndex(isId);
    if (at < 1) continue;
    const from = parts.slice(0, at).findLastIndex((part) => part !== "" && !looksLikeId(part));
    const lead = parts
      .slice(Math.max(from, 0), at)
      .map((part) => (looksLikeId(part) ? "[^/]+" : escapeRegExp(part)));
    if (from < 0) return `//[^/]+${lead.join("/")}/([\\w-]{5,})`;
    return parts[from] === "#" ? "#/?([\\w-]{5,})" : `/${lead.join("/")}/(?!new\\b)([\\w-]+)`;
  }
  const name = [...searchParams].find(([key, value]) => ID_PARAMETER.test(key) && isId(value))?.[0];
  return name && `[?&]${escapeRegExp(name)}=([\\w-]+)`;
}

export function learnAddresses({
  url,
  startUrl,
}: Sample): Pick<AdapterMeta, "conversationIdPattern" | "newChatPath"> {
  const conversationIdPattern = idPattern(url, (part) => startUrl !== null && !startUrl.includes(part));
  const start = startUrl ?? url;
  const hasId = conversationIdPattern !== undefined && new RegExp(conversationIdPattern).test(start);
  const { pathname } = new URL(start);
  const isUsable = !hasId && /^\/[^/\\]/.test(pathname) && !pathname.split("/").some(looksLikeId);
  return { conversationIdPattern, newChatPath: isUsable ? pathname : undefined };
}

/** Where a conversation lives on its site. */
export interface Address {
  key: string;
  /** False for a new chat's page, which every new conversation shares. */
  hasId: boolean;
}

const ID_SHAPED =
  /[/=][^/=&?#]*\d[^/=&?#]*(?:$|[&#])|\/(?:c|chat|chats|conversation|session|thread)\/(?!new\b)[^/]+$/;
const ID_PARAMETER = /^(?:c|id|(?:chat|conv|conversation|session|thread)(?:[_-]?id)?)$/i;
const TEMPORARY = /(?:^|[/=])(?:local|temp|tmp|draft|pending|new)(?:[-_:%\d][^/]*)?$/i;

/** Without the adapter's pattern, the last part of the URL counts as an id if it looks like one. */
export function addressOf(url: string, idPattern: string | undefined): Address {
  const { pathname, search, hash } = new URL(url);
  if (idPattern !== undefined) {
    const id = new RegExp(idPattern).exec(url)?.[1];
    return id ? { key: id, hasId: true } : { key: "", hasId: false };
  }
  const route = hash.startsWith("#/") ? hash : "";
  const idParameters = [...new URLSearchParams(search)].filter(([name]) => ID_PARAMETER.test(name));
  const key =
    pathname.replace(/\/$/, "") + route + idParameters.map(([name, value]) => `&${name}=${value}`).join("");
  return { key, hasId: idParameters.length > 0 || ID_SHAPED.test(key) };
}

/** A new chat's page, or the id that a site uses until its server has given one. */
export function isProvisional({ key, hasId }: Address): boolean {
  return !hasId || TEMPORARY.test(key);
}

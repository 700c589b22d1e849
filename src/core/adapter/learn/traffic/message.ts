// Finds the request that carried the user's message, and the field in it.
import { lettersOf } from "../../../lib/letters.ts";
import { findMarkers } from "../../../protocol/markers.ts";
import type { MessagePlace } from "../../contract.ts";
import { requestRows } from "../../guest/requests.ts";
import { hasAll, keyOf, type Row, textAt, type Values } from "../../guest/rows.ts";
import { textOf } from "../../sample/bodies.ts";
import type { Exchange, Message, Sample } from "../../sample/format.ts";
import { holds } from "../../sample/gather.ts";
import { sendPattern } from "../addresses.ts";
import { isLabel, namesText, sharedKinds, textPaths, unlessEmpty } from "./fields.ts";

const SIGNATURE =
  /(?<!de|as)sign(?:ed|ature)?(?![a-z])|(?:^|[_-])sig$|hmac|checksum|digest|(?:^|[_-])hash$|[a-z]Hash$/i;
const ONLY_SHOWN = /title|display|summary|preview|name/i;
const NAMES_THE_CHAT = /title|summary|name/i;
const FORMATS = ["json", "form", "query", "text"] as const;
const OWN_TEXT_START = 24;

export interface Carrier {
  exchange: Exchange;
  at: number;
  body: string;
  place: MessagePlace;
  /** The request's other values. */
  values: Values;
}

/** The text is the message and nothing else, but for instructions that went through the composer. */
function isMessage(text: string, message: string): boolean {
  const own = text.slice(findMarkers(text).findLast(({ kind }) => kind === "injection")?.end ?? 0);
  return own.replace(/\s+/g, "") === message.replace(/\s+/g, "");
}

function suits(format: MessagePlace["format"], body: string): boolean {
  const isForm = /^[\w.%[\]-]+=[^\s"]*$/.test(body);
  if (format === "form") return isForm;
  return format === "query" || (!isForm && (format === "json") === /^\s*\S{0,60}?[[{]/.test(body));
}

/** A changed text would break the signature, and that is the site's right. */
function isSigned({ url, requestHeaders }: Exchange, rows: Row[]): boolean {
  const fields = rows.flatMap(({ own }) => Object.entries(own));
  const names = [
    ...fields.map(([path]) => keyOf(path)),
    ...Object.keys(requestHeaders),
    ...new URL(url).searchParams.keys(),
  ];
  const hasNamelessToken = fields.some(
    ([path, value]) => /^\d+$/.test(keyOf(path)) && /^!\S+$|^[\w+/=-]{100,}$/.test(String(value)),
  );
  return hasNamelessToken || names.some((name) => SIGNATURE.test(name));
}

function placeIn(
  exchange: Exchange,
  body: string,
  message: string,
): Pick<Carrier, "place" | "values"> | null {
  const letters = lettersOf(message) || message;
  for (const format of FORMATS.filter((each) => suits(each, body))) {
    const rows = requestRows(format, exchange.url, body);
    const found = textPaths(rows).flatMap((path) => {
      const row = rows.findLast((each) =>
        (lettersOf(textAt(each, path) ?? "") || textAt(each, path))?.includes(letters),
      );
      return row ? [{ path, row, isExact: isMessage(textAt(row, path) ?? "", message) }] : [];
    });
    const rank = ({ path, isExact }: (typeof found)[number]): number =>
      Number(isExact) * 8 +
      Number(!ONLY_SHOWN.test(keyOf(path))) * 4 +
      Number(namesText(path)) * 2 +
      Number(path.includes("*"));
    const [best, ...others] = found.sort(
      (a, b) => rank(b) - rank(a) || Number(b.path.startsWith(a.path)) - Number(a.path.startsWith(b.path)),
    );
    if (!best || (format === "text" && !best.isExact)) continue;
    const copies = others.filter(({ path, isExact }) => isExact && !NAMES_THE_CHAT.test(keyOf(path)));
    // Text that the page has wrapped or escaped is safer written by the page.
    const readOnly = !best.isExact || format === "query" || isSigned(exchange, rows);
    const place: MessagePlace = {
      format,
      path: best.path,
      copies: unlessEmpty(copies.map(({ path }) => path)),
      where: unlessEmpty(sharedKinds([best.row], best.path)),
      readOnly: readOnly || undefined,
    };
    return { place, values: best.row.all };
  }
  return null;
}

/** A GET has no message of its own, but its address may hold the text. */
function requestsOf(exchange: Exchange): Message[] {
  const sent = exchange.messages.filter(({ from }) => from === "page");
  const at = (exchange.messages[0]?.at ?? 0) - 0.5;
  return sent.length > 0 || exchange.source === "websocket" ? sent : [{ at, from: "page", text: "" }];
}

/** Every request that holds the message, in order. The title's may be among them. */
export function carriersOf({ exchanges, message }: Sample): Carrier[] {
  const carriers = exchanges.flatMap((exchange) =>
    requestsOf(exchange).flatMap((sent): Carrier[] => {
      const body = textOf(sent);
      const found = sent.base64 === undefined ? placeIn(exchange, body, message) : null;
      if (found) return [{ exchange, at: sent.at, body, ...found }];
      const isWithin =
        exchange.source !== "websocket" && holds({ ...exchange, messages: [sent] }, "page", message);
      return isWithin ? [opaqueCarrier(exchange)] : [];
    }),
  );
  return carriers.sort((a, b) => a.at - b.at);
}

/** A request whose body cannot be read, such as an upload form or a packed one. */
export function opaqueCarrier(exchange: Exchange): Carrier {
  const at = requestsOf(exchange)[0]?.at ?? 0;
  return { exchange, at, body: "", place: { format: "opaque", readOnly: true }, values: {} };
}

/** The place, narrowed so that the page's own requests of the same shape, as for a title, are no sends. */
export function withoutLookAlikes(
  { exchange, at, place, values }: Carrier,
  { exchanges }: Sample,
): MessagePlace {
  const { format, path = "data" } = place;
  const pattern = new RegExp(sendPattern(exchange.url));
  const alike = exchanges
    .filter(({ url, method }) => method === exchange.method && pattern.test(url))
    .flatMap((other) =>
      requestsOf(other)
        .filter((sent) => sent.at !== at)
        .flatMap(
          (sent) =>
            requestRows(format, other.url, textOf(sent)).findLast(
              (row) => textAt(row, path) && hasAll(row, place.where),
            ) ?? [],
        ),
    );
  const where = { ...place.where };
  const except: string[] = [];
  for (const row of alike) {
    const isTelling = ([key, value]: [string, unknown]): boolean =>
      key !== path &&
      !/model/i.test(key) &&
      isLabel(value) &&
      row.all[key] !== value &&
      (typeof value === "boolean" || key in row.all);
    const telling = Object.entries(values).find(isTelling);
    const start = textAt(row, path)?.slice(0, OWN_TEXT_START) ?? "";
    if (!String(values[path]).startsWith(start)) except.push(start);
    else if (telling) where[telling[0]] = telling[1];
  }
  return { ...place, where: unlessEmpty(where), except: unlessEmpty([...new Set(except)]) };
}

import { prependInjection } from "../../protocol/write.ts";
import type { Helpers, MessagePlace, RequestContext, RequestResult } from "../contract.ts";
import { awaitAnswer } from "./answer-place.ts";
import { valueAt } from "./patch.ts";
import { STRING_LITERAL, splitText } from "./records.ts";
import { hasAll, type Row, rowsOf, textAt } from "./rows.ts";
import { parseJson } from "./streams.ts";

/**
 * The JSON with one string `old` replaced, for each such string from the last, also in JSON within a string.
 * Nothing else changes, whereas writing the JSON anew would round 64-bit ids.
 */
function* replacements(json: string, old: string, text: string): Generator<string> {
  for (const { 0: literal, index } of [...json.matchAll(STRING_LITERAL)].reverse()) {
    const value = literal.length >= old.length + 2 ? parseJson(literal) : null;
    if (typeof value !== "string") continue;
    for (const next of within(value, old, text))
      yield json.slice(0, index) + JSON.stringify(next) + json.slice(index + literal.length);
  }
}

function within(value: string, old: string, text: string): Iterable<string> {
  if (value === old) return [text];
  return /^\s*[[{]/.test(value) ? replacements(value, old, text) : [];
}

function* formReplacements(form: string, old: string, text: string): Generator<string> {
  const fields = form.split("&");
  for (const [index, field] of fields.entries()) {
    const [[, value] = ["", ""]] = new URLSearchParams(field);
    for (const next of within(value, old, text))
      yield fields.with(index, `${field.split("=")[0]}=${encodeURIComponent(next.toWellFormed())}`).join("&");
  }
}

function firstOf(bodies: Iterable<string>, fits: (body: string) => boolean): string | undefined {
  for (const body of bodies) if (fits(body)) return body;
  return undefined;
}

export const injectIntoJson: Helpers["injectIntoJson"] = (ctx, path, ...copies) => {
  const body = parseJson(ctx.bodyText);
  if (typeof body !== "object" || body === null) return null;
  const own = valueAt(body, path);
  if (typeof own !== "string" || own === "") return { applied: false, isSend: true };
  const text = prependInjection(ctx.injectionText, own, ctx.injectionMode);
  const replace = (json: string, at: string): string =>
    firstOf(replacements(json, own, text), (changed) => valueAt(parseJson(changed), at) === text) ?? json;
  const bodyText = [path, ...copies]
    .filter((each) => valueAt(body, each) === own)
    .reduce(replace, ctx.bodyText);
  return { applied: true, bodyText, requestMessagePath: path, requestMessagePreview: own };
};

export function requestRows(format: MessagePlace["format"], url: string, body: string): Row[] {
  if (format === "opaque") return [];
  if (format === "json" || format === "text") return splitText(format, body, true).records.flatMap(rowsOf);
  const fields = new URLSearchParams(format === "form" ? body : new URL(url).search);
  return rowsOf({ data: Object.fromEntries(fields) });
}

export function injectIntoRequest(ctx: RequestContext, place: MessagePlace): RequestResult | null {
  const { format, path = "data", copies = [], where, except = [] } = place;
  // Where the page resends its history, the last of the user's messages is the new one.
  const rowAt = (body: string, at: string): Row | undefined =>
    requestRows(format, ctx.url, body).findLast(
      (row) => typeof row.own[at] === "string" && (at !== path || hasAll(row, where)),
    );
  const row = rowAt(ctx.bodyText, path);
  const own = (row && textAt(row, path)) ?? "";
  if ((!row && format !== "opaque") || except.some((start) => own.startsWith(start))) return null;
  ctx.state.awaited = awaitAnswer(own, row?.all ?? {});
  const unchanged = { applied: false, isSend: true, requestMessagePreview: own };
  if (place.readOnly || format === "opaque" || format === "query") return unchanged;

  const text = prependInjection(ctx.injectionText, own, ctx.injectionMode);
  const ways = format === "form" ? formReplacements : replacements;
  const replace = (body: string, at: string): string =>
    firstOf(ways(body, own, text), (changed) => rowAt(changed, at)?.own[at] === text) ?? body;
  const bodyText = format === "text" ? text : [path, ...copies].reduce(replace, ctx.bodyText);
  if (bodyText === ctx.bodyText && text !== own) return unchanged;
  return { applied: true, bodyText, requestMessagePath: path, requestMessagePreview: own };
}

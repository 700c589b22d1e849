import { isRecord } from "../../lib/own.ts";
import { prependInjection } from "../../protocol/write.ts";
import type { Helpers } from "../contract.ts";
import { applyPatch, valueAt } from "./patch.ts";
import { parseJson } from "./streams.ts";

/** Changes the one literal where it can be found, since writing the JSON anew rounds 64-bit ids. */
function replaceString(json: string, path: string, old: string, text: string): string {
  const literal = JSON.stringify(old);
  for (let at = json.lastIndexOf(literal); at > 0; at = json.lastIndexOf(literal, at - 1)) {
    const changed = json.slice(0, at) + JSON.stringify(text) + json.slice(at + literal.length);
    if (valueAt(parseJson(changed), path) === text) return changed;
  }
  const body: object = JSON.parse(json);
  applyPatch(body, "replace", path, text);
  return JSON.stringify(body);
}

export const injectIntoJson: Helpers["injectIntoJson"] = (ctx, path, ...copies) => {
  const body = parseJson(ctx.bodyText);
  if (!isRecord(body)) return null;
  const own = valueAt(body, path);
  if (typeof own !== "string" || own === "") return { applied: false, isSend: true };
  const text = prependInjection(ctx.injectionText, own, ctx.injectionMode);
  const bodyText = [path, ...copies]
    .filter((each) => valueAt(body, each) === own)
    .reduce((json, each) => replaceString(json, each, own, text), ctx.bodyText);
  return { applied: true, bodyText, requestMessagePath: path, requestMessagePreview: own };
};

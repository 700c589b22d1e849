// A message that is only a file has no text to put the instructions in front of.
import { prependInjection } from "../../protocol/write.ts";
import type { Helpers } from "../contract.ts";
import { applyPatch, valueAt } from "./patch.ts";
import { injectIntoJson } from "./requests.ts";
import { parseJson } from "./streams.ts";

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const WRAPPED_NUMBER = /"\\u0000number ([^"]+)"/g;

/** Numbers pass as strings, since parsing rounds 64-bit ids. */
function patchJson(json: string, operation: string, path: string, value: unknown): string {
  const wrapped = /\d{16}/.test(json)
    ? json.replace(STRING_OR_NUMBER, (token) => (token.startsWith('"') ? token : `"\\u0000number ${token}"`))
    : json;
  const root = parseJson(wrapped);
  const fits = typeof root === "object" && root !== null && applyPatch(root, operation, path, value);
  if (!fits) return json;
  return wrapped === json ? JSON.stringify(root) : JSON.stringify(root).replace(WRAPPED_NUMBER, "$1");
}

export const addToJson: Helpers["json"]["add"] = (json, path, value) => patchJson(json, "add", path, value);

export const injectIntoMessage: Helpers["injectIntoMessage"] = (ctx, path, ...copies) => {
  const result = injectIntoJson(ctx, path, ...copies);
  const body = result?.applied === false && parseJson(ctx.bodyText);
  if (valueAt(body, path) !== "") return result;
  const text = prependInjection(ctx.injectionText, "", ctx.injectionMode);
  const bodyText = [path, ...copies]
    .filter((each) => valueAt(body, each) === "")
    .reduce((json, each) => patchJson(json, "replace", each, text), ctx.bodyText);
  return { applied: true, bodyText, requestMessagePath: path, requestMessagePreview: "" };
};

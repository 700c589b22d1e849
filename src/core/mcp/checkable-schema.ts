import { isRecord } from "../lib/own.ts";
import type { JsonObject } from "./types.ts";

const TYPES: unknown[] = ["string", "number", "integer", "boolean", "null", "array", "object"];
const LIMIT = /^((min|max)(imum|Length|Items|Properties)|exclusive(Min|Max)imum)$/;
const AS_THEY_ARE = ["$ref", "$id", "$anchor", "const"];
const SUBSCHEMAS = ["items", "prefixItems", "additionalProperties", "allOf", "anyOf", "oneOf"];
const NAMED_SUBSCHEMAS = ["properties", "$defs", "definitions"];

function subschema(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(subschema);
  return isRecord(value) ? checkableSchema(value) : value !== false;
}

function checkablePart(keyword: string, value: unknown): unknown {
  if (AS_THEY_ARE.includes(keyword)) return value;
  if (SUBSCHEMAS.includes(keyword)) return subschema(value);
  if (NAMED_SUBSCHEMAS.includes(keyword) && isRecord(value)) {
    return Object.fromEntries(Object.entries(value).map(([name, schema]) => [name, subschema(schema)]));
  }
  const understood =
    (keyword === "type" && [value].flat().every((type) => TYPES.includes(type))) ||
    ((keyword === "enum" || keyword === "required") && Array.isArray(value)) ||
    (LIMIT.test(keyword) && typeof value === "number");
  return understood ? value : undefined;
}

/**
 * A copy that accepts at least what the server does. The rest is left to the server: few enforce `format`,
 * a `pattern` that backtracks would freeze the background, and `not` or `if` would turn those gaps into refusals.
 */
export function checkableSchema(schema: JsonObject): JsonObject {
  const parts = Object.entries(schema).map(([keyword, value]) => [keyword, checkablePart(keyword, value)]);
  const { oneOf, ...copy }: JsonObject = Object.fromEntries(parts.filter(([, part]) => part !== undefined));
  // Looser branches may match more than once.
  if (oneOf) copy.anyOf ??= oneOf;
  if (schema.patternProperties) delete copy.additionalProperties;
  // OpenAPI's spelling, common in generated schemas.
  return schema.nullable === true ? { anyOf: [copy, { type: "null" }] } : copy;
}

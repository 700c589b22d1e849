import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkArguments } from "../../../src/core/mcp/arguments.ts";
import type { JsonObject } from "../../../src/core/mcp/types.ts";

function problemWith(inputSchema: JsonObject, args: JsonObject): string | undefined {
  try {
    checkArguments({ name: "t", alias: "t", description: "", readOnly: false, inputSchema }, args);
  } catch (error) {
    expect(error).toHaveProperty("name", "InvalidArguments");
    return (error as Error).message;
  }
}
const withField = (field: unknown) => ({ type: "object", properties: { a: field } });

test("every problem is named with its place, so that one step mends all", () => {
  const edits = { type: "array", items: { properties: { 行: { type: "integer" } } } };
  const schema = {
    properties: { path: { type: "string" }, edits },
    required: ["path"],
    additionalProperties: false,
  };
  expect(problemWith(schema, { file: "a", edits: [{ 行: "1" }] })).toBe(
    'The call was not made. arguments: does not have required property "path". ' +
      'arguments.edits.0.行: type "string" is invalid. Expected "integer". arguments.file: is not allowed.',
  );
});

test("root and recursive references, and allOf, are followed", () => {
  const node = { allOf: [{ required: ["id"] }, { properties: { next: { $ref: "#/$defs/node" } } }] };
  const schema = { $ref: "#/$defs/node", $defs: { node } };
  expect(problemWith(schema, { id: 1, next: { id: 2 } })).toBeUndefined();
  expect(problemWith(schema, { id: 1, next: { id: 2, next: {} } })).toContain("arguments.next.next");
});

test.each<[string, JsonObject, unknown]>([
  ["a reference that leads nowhere", withField({ $ref: "#/missing" }), 1],
  ["a reference to itself", { $ref: "#" }, 1],
  ["a type that JSON Schema lacks", withField({ type: "int" }), 1],
  ["required as a flag", withField({ type: "object", required: true }), {}],
  ["OpenAPI's nullable", withField({ type: "string", nullable: true }), null],
  ["draft 4's exclusiveMinimum", withField({ type: "number", minimum: 0, exclusiveMinimum: true }), 0.5],
  ["a format", withField({ type: "string", format: "date-time" }), "2026-01-01"],
  ["a pattern that backtracks", withField({ type: "string", pattern: "^(a+)+$" }), `${"a".repeat(60)}!`],
  ["branches told apart by pattern", withField({ oneOf: [{ pattern: "^a" }, { pattern: "^b" }] }), "a"],
  ["a pattern that is ruled out", withField({ not: { pattern: "^/" } }), "a"],
  ["a constant that looks like a schema", withField({ const: { format: "csv" } }), { format: "csv" }],
])("%s does not block a call", (_, schema, a) => {
  expect(problemWith(schema, { a })).toBeUndefined();
});

test("parameters named like keywords are checked, and the schema is left as it was", () => {
  const schema = Object.freeze({
    properties: Object.freeze({ pattern: { type: "string" }, format: { enum: ["a"] } }),
  });
  expect(problemWith(schema, { pattern: 1, format: "b" })).toMatch(/arguments\.pattern.*arguments\.format/s);
});

const shared = process.env.CHAT_PLUS_SHARED;

test.skipIf(!shared)("each tool of six public servers misses its required arguments", () => {
  const schemas: JsonObject[] = [];
  JSON.parse(readFileSync(join(shared!, "data/tool-catalogue.json"), "utf8"), (key, value) => {
    if (key === "inputSchema") schemas.push(value);
    return value;
  });
  expect(schemas).toHaveLength(111);
  for (const schema of schemas) {
    const [required] = (schema.required ?? []) as string[];
    expect(problemWith(schema, {})).toEqual(required && expect.stringContaining(`"${required}"`));
  }
});

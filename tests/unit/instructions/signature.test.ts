import fc from "fast-check";
import { transform } from "sucrase";
import { describe, expect, it } from "vitest";
import { directoryLine } from "../../../src/core/instructions/directory.ts";
import { callTemplate, toolSignature } from "../../../src/core/instructions/signature.ts";
import { makeServer, makeTool, objectSchema } from "../../support/manifest.ts";

const server = makeServer("s", []);
const signature = (inputSchema, outputSchema?) =>
  toolSignature(server, makeTool("t", { inputSchema, outputSchema }));
const TEXT = { type: "string" };
const RETURNS = "Promise<{ text: string; data: unknown }>";

describe("a signature", () => {
  it.each([
    [{ type: ["integer", "null"] }, "number | null"],
    [{ type: "string", nullable: true }, "string | null"],
    [{ type: "array", items: { enum: ["a", 1] } }, '("a" | 1)[]'],
    [{ prefixItems: [TEXT, { const: false }] }, "[string, false]"],
    [{ type: "object", additionalProperties: TEXT }, "{ [key: string]: string }"],
    [{ type: "string", oneOf: [{ const: "a" }, { const: "b" }] }, '"a" | "b"'],
    [{ $ref: "#/$defs/a~1b%20c" }, "boolean"],
    [{ $ref: "#flag" }, "boolean"],
    [{ $ref: "#/constructor" }, "unknown"],
    [{ $ref: "other.json" }, "unknown"],
    [false, "never"],
  ])("writes %j as %s", (schema, type) => {
    const $defs = { "a/b c": { type: "boolean", $anchor: "flag" } };
    expect(signature({ ...objectSchema({ x: schema }), $defs })).toBe(
      `tools.s.t(args: { x: ${type} }): ${RETURNS}`,
    );
  });

  it("follows a root reference, merges allOf, and types the output", () => {
    const Args = { allOf: [objectSchema({ a: TEXT, b: TEXT }, []), { required: ["a"] }] };
    expect(
      signature({ type: "object", $ref: "#/$defs/Args", $defs: { Args } }, objectSchema({ ok: TEXT })),
    ).toBe("tools.s.t(args: { a: string; b?: string }): Promise<{ text: string; data: { ok: string } }>");
  });

  it("names a type that contains itself", () => {
    const node = objectSchema({ name: TEXT, children: { items: { $ref: "#/$defs/node" } } }, ["name"]);
    const inputSchema = { $ref: "#/$defs/node", $defs: { node } };
    expect(signature(inputSchema)).toBe(
      `tools.s.t(args: Node): ${RETURNS}\ntype Node = { name: string; children?: Node[] }`,
    );
    expect(directoryLine(server, makeTool("t", { inputSchema }))).toBe("tools.s.t({name,children?:[{}]})");
    expect(callTemplate(server, makeTool("t", { inputSchema }))).toBe('await tools.s.t({ name: "" })');
  });

  it("widens a long list of choices", () => {
    const zone = { enum: Array.from({ length: 5000 }, (_, n) => `z${n}`) };
    expect(signature(objectSchema({ zone }))).toContain('"z48" | "z49" | string }');
  });

  it("stays short when references double at every level", () => {
    const level = (n) => objectSchema({ a: { $ref: `#/$defs/${n + 1}` }, b: { $ref: `#/$defs/${n + 1}` } });
    const $defs = Array.from({ length: 60 }, (_, n) => level(n));
    expect(signature({ $ref: "#/$defs/0", $defs }).length).toBeLessThanOrEqual(4000);
  });

  it("is valid TypeScript for any schema, as the template is valid JavaScript", () => {
    const { schema } = fc.letrec((tie) => {
      const child = fc.oneof({ maxDepth: 3 }, fc.jsonValue({ maxDepth: 1 }), tie("reference"), tie("schema"));
      const list = fc.array(child, { maxLength: 3 });
      return {
        reference: fc.record({ $ref: fc.constantFrom("#", "#/$defs/a", "#/$defs/b", "#/anyOf/0", "#/%") }),
        schema: fc.record(
          {
            type: fc.oneof(fc.constantFrom("object", "array", "string", ["object", "array"]), fc.jsonValue()),
            properties: fc.dictionary(fc.string(), child, { maxKeys: 3 }),
            required: fc.array(fc.string(), { maxLength: 2 }),
            items: fc.oneof(child, list),
            additionalProperties: child,
            allOf: list,
            anyOf: list,
            $ref: fc.constantFrom("#", "#/$defs/a"),
            $defs: fc.record({ a: child, b: child }),
          },
          { requiredKeys: [] },
        ),
      };
    });
    const property = fc.property(schema, schema, (inputSchema, outputSchema) => {
      const tool = makeTool("t", { inputSchema, outputSchema });
      const declared = toolSignature(server, tool).replace("tools.s.t", "declare function t");
      expect(transform(declared, { transforms: ["typescript"] }).code.trim()).toBe("");
      expect(() => new Function(`async () => ${callTemplate(server, tool)}`)).not.toThrow();
      expect(directoryLine(server, tool)).toMatch(/^tools\.s\.t\([^\n]*\)$/);
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

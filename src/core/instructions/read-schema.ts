import { isRecord, own } from "../lib/own.ts";
import type { JsonObject } from "../mcp/types.ts";
import { type Alias, intersection, type Shape, UNKNOWN, union } from "./shape.ts";

/** References can multiply a small schema without end, so reading has a budget. The rest is `unknown`. */
const MAX_NODES = 3000;
const MAX_DEPTH = 24;
const MAX_CHOICES = 50;
const PRIMITIVES = new Set(["string", "number", "boolean", "null"]);

function listAt(schema: JsonObject, key: string): unknown[] {
  const value = schema[key];
  return Array.isArray(value) ? value : [];
}

function literal(value: unknown): Shape {
  return { kind: "literal", json: JSON.stringify(value) };
}

/** Past the first values of a long list, the rest are given by their type. */
function choices(values: unknown[]): Shape {
  const shown = values.slice(0, MAX_CHOICES).map(literal);
  return union(
    values.length > MAX_CHOICES ? [...shown, { kind: "named", name: typeof values.at(-1) }] : shown,
  );
}

function typesOf(schema: JsonObject): unknown[] {
  if (schema.type !== undefined) return [...new Set([schema.type].flat())];
  if (schema.properties || schema.required || schema.additionalProperties) return ["object"];
  return schema.items || schema.prefixItems ? ["array"] : [];
}

function pointerKeys(reference: string): string[] | undefined {
  if (reference !== "#" && !reference.startsWith("#/")) return undefined;
  try {
    const keys = decodeURIComponent(reference).split("/").slice(1);
    return keys.map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  } catch {
    return undefined;
  }
}

class SchemaReader {
  readonly #root: unknown;
  /** The schemas now being read, and those found to contain themselves. */
  readonly #open = new Set<unknown>();
  readonly #aliases = new Map<unknown, Alias>();
  readonly #takenNames: Set<string>;
  #nodes = 0;

  constructor(root: unknown, takenNames: Set<string>) {
    this.#root = root;
    this.#takenNames = takenNames;
  }

  read(schema: unknown, name = "Value"): Shape {
    if (schema === false) return { kind: "named", name: "never" };
    if (!isRecord(schema) || ++this.#nodes > MAX_NODES || this.#open.size > MAX_DEPTH) return UNKNOWN;
    const known = this.#aliases.get(schema);
    if (known) return known;
    if (this.#open.has(schema)) return this.#addAlias(schema, name);
    this.#open.add(schema);
    const shape = this.#combine(schema);
    this.#open.delete(schema);
    const alias = this.#aliases.get(schema);
    if (alias) alias.target = shape;
    return alias ?? shape;
  }

  #addAlias(schema: JsonObject, wanted: string): Alias {
    const base =
      wanted
        .replace(/\W/g, "")
        .replace(/^[^a-z]+/i, "")
        .slice(0, 40) || "Value";
    let name = base.charAt(0).toUpperCase() + base.slice(1);
    while (this.#takenNames.has(name)) name += this.#takenNames.size;
    this.#takenNames.add(name);
    const alias: Alias = { kind: "alias", name, target: UNKNOWN };
    this.#aliases.set(schema, alias);
    return alias;
  }

  #combine(schema: JsonObject): Shape {
    if (schema.const !== undefined) return literal(schema.const);
    if (listAt(schema, "enum").length > 0) return choices(listAt(schema, "enum"));
    const all = (key: string): Shape[] => listAt(schema, key).map((member) => this.read(member));
    const shape = intersection([
      union(typesOf(schema).map((type) => this.#typed(type, schema))),
      typeof schema.$ref === "string" ? this.#follow(schema.$ref) : UNKNOWN,
      ...all("allOf"),
      union(all("anyOf")),
      union(all("oneOf")),
    ]);
    return schema.nullable === true ? union([shape, { kind: "named", name: "null" }]) : shape;
  }

  #follow(reference: string): Shape {
    const keys = pointerKeys(reference);
    if (!keys) return this.read(this.#definitionCalled(reference), reference);
    let target = this.#root;
    for (const key of keys) {
      target = typeof target === "object" && target !== null ? own(target as JsonObject, key) : undefined;
    }
    return this.read(target, keys.at(-1));
  }

  #definitionCalled(reference: string): unknown {
    const root = isRecord(this.#root) ? this.#root : {};
    const definitions = [root.$defs, root.definitions].filter(isRecord).flatMap(Object.values);
    return [root, ...definitions]
      .filter(isRecord)
      .find(
        ({ $id, $anchor }) => $id === reference || (reference[0] === "#" && $anchor === reference.slice(1)),
      );
  }

  #typed(type: unknown, schema: JsonObject): Shape {
    if (type === "object") return this.#object(schema);
    if (type === "array") {
      const items = listAt(schema, schema.prefixItems ? "prefixItems" : "items");
      if (items.length > 0) return { kind: "tuple", items: items.map((item) => this.read(item)) };
      return { kind: "array", item: this.read(schema.items) };
    }
    const name = type === "integer" ? "number" : type;
    return typeof name === "string" && PRIMITIVES.has(name) ? { kind: "named", name } : UNKNOWN;
  }

  #object(schema: JsonObject): Shape {
    const properties = isRecord(schema.properties) ? schema.properties : {};
    const required = new Set(listAt(schema, "required").filter((name) => typeof name === "string"));
    const fields = [...new Set([...Object.keys(properties), ...required])].map((name) => ({
      name,
      optional: !required.has(name),
      shape: this.read(own(properties, name), name),
    }));
    const values = this.read(schema.additionalProperties || undefined);
    const open = Boolean(schema.additionalProperties || schema.patternProperties);
    return { kind: "object", fields, values: values === UNKNOWN ? undefined : values, open };
  }
}

/** Takes any value as a schema. Shapes that are written together share `takenNames`, so that aliases differ. */
export function readSchema(schema: unknown, takenNames = new Set<string>()): Shape {
  return new SchemaReader(schema, takenNames).read(schema);
}

import { type OutputUnit, Validator } from "@cfworker/json-schema";
import { readSchema } from "../instructions/read-schema.ts";
import { fieldsOf, type Shape, union } from "../instructions/shape.ts";
import { clip } from "../lib/clip.ts";
import { isRecord } from "../lib/own.ts";
import { checkableSchema } from "./checkable-schema.ts";
import { exactJson, holdsMarkedInteger } from "./exact-json.ts";
import type { JsonObject, Tool } from "./types.ts";

const MAX_PROBLEMS = 8;
const MAX_PROBLEM_LENGTH = 400;
const MAX_UNDECLARED = 20;
const MAX_PATH_LENGTH = 100;
const MAX_DEPTH = 12;

/** Keywords whose errors only announce those of their subschemas. */
const WRAPPERS = new Set(["properties", "additionalProperties", "items", "prefixItems", "$ref", "allOf"]);

function findErrors(schema: JsonObject, args: JsonObject): OutputUnit[] {
  try {
    // Up to draft 7, a `$ref` hides the keywords beside it.
    const draft = /draft-0\d/.test(String(schema.$schema)) ? "7" : "2020-12";
    // The schema's own limits are rounded too, so rounded values are the ones to compare with them.
    const value: unknown = holdsMarkedInteger(JSON.stringify(args)) ? JSON.parse(exactJson(args)) : args;
    return new Validator(checkableSchema(schema), draft, false).validate(value).errors;
  } catch {
    // A schema that cannot be understood does not block its tool.
    return [];
  }
}

/** The validator also calls a property additional when it is declared but has a wrong value. */
function isEcho({ keyword, instanceLocation }: OutputUnit, errors: OutputUnit[]): boolean {
  const isWithin = (other: OutputUnit): boolean =>
    `${other.instanceLocation}/`.startsWith(`${instanceLocation}/`);
  return keyword === "false" && errors.some((other) => other.keyword !== "false" && isWithin(other));
}

function describe({ keyword, instanceLocation, error }: OutputUnit): string {
  const path = decodeURI(instanceLocation.slice(1)).replaceAll("/", ".");
  const problem = keyword === "false" ? "is not allowed." : error.replace(/^Instance /, "");
  return `arguments${path}: ${problem}`.slice(0, MAX_PROBLEM_LENGTH);
}

/** Throws an error named `InvalidArguments`, worded for the model. */
export function checkArguments(tool: Tool, args: JsonObject): void {
  const errors = findErrors(tool.inputSchema, args);
  if (errors.length === 0) return;
  const first = errors.filter(({ keyword }) => !WRAPPERS.has(keyword)).slice(0, 10 * MAX_PROBLEMS);
  const problems = [...new Set(first.filter((error) => !isEcho(error, first)).map(describe))];
  const error = new Error(`The call was not made. ${problems.slice(0, MAX_PROBLEMS).join(" ")}`);
  error.name = "InvalidArguments";
  throw error;
}

/** The plain shapes that a value of this one may have. */
function variantsOf(shape: Shape, entered = new Set<Shape>()): Shape[] {
  if (shape.kind === "alias") return entered.has(shape) ? [] : variantsOf(shape.target, entered.add(shape));
  return "members" in shape ? shape.members.flatMap((member) => variantsOf(member, entered)) : [shape];
}

function undeclaredIn(value: unknown, shape: Shape, path: string, depth: number): string[] {
  if (typeof value !== "object" || depth > MAX_DEPTH) return [];
  const variants = variantsOf(shape);
  if (Array.isArray(value)) {
    const members = variants.flatMap((variant) => (variant.kind === "array" ? [variant.item] : []));
    return value.flatMap((item, index) => undeclaredIn(item, union(members), `${path}[${index}]`, depth + 1));
  }
  if (!isRecord(value)) return [];
  const fields = new Map(fieldsOf(shape).map((field) => [field.name, field.shape]));
  const takesAny =
    variants.some((variant) => variant.kind === "object" && variant.open) ||
    (depth > 0 && (fields.size === 0 || variants.some((one) => one.kind === "object" && !one.fields.length)));
  return Object.entries(value).flatMap(([name, inner]) => {
    const [field, innerPath] = [fields.get(name), path ? `${path}.${name}` : name];
    if (field) return undeclaredIn(inner, field, innerPath, depth + 1);
    return takesAny ? [] : [clip(innerPath, MAX_PATH_LENGTH)];
  });
}

/** The first paths, such as `cwd` or `edits[0].all`, that the schema does not name. Most servers ignore these. */
export function undeclaredArguments({ inputSchema }: Tool, args: JsonObject): string[] {
  const shape = readSchema(inputSchema);
  // A bare `{ type: "object" }` says nothing, while an empty list of properties says that there are none.
  if (!inputSchema.properties && fieldsOf(shape).length === 0) return [];
  return undeclaredIn(args, shape, "", 0).slice(0, MAX_UNDECLARED);
}

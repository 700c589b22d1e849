import { type OutputUnit, Validator } from "@cfworker/json-schema";
import { checkableSchema } from "./checkable-schema.ts";
import type { JsonObject, Tool } from "./types.ts";

const MAX_PROBLEMS = 8;
const MAX_PROBLEM_LENGTH = 400;

/** Keywords whose errors only announce those of their subschemas. */
const WRAPPERS = new Set(["properties", "additionalProperties", "items", "prefixItems", "$ref", "allOf"]);

function findErrors(schema: JsonObject, args: JsonObject): OutputUnit[] {
  try {
    // Up to draft 7, a `$ref` hides the keywords beside it.
    const draft = /draft-0\d/.test(String(schema.$schema)) ? "7" : "2020-12";
    return new Validator(checkableSchema(schema), draft, false).validate(args).errors;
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

import { type Options, type Program, parse } from "acorn";
import * as z from "zod/mini";

export const PARSE_OPTIONS: Options = {
  ecmaVersion: "latest",
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowHashBang: false,
};

export interface SyntaxProblem {
  message: string;
  line: number;
  column: number;
}

/** Both parsers put this on their errors. */
const placeSchema = z.object({ loc: z.object({ line: z.number(), column: z.number() }) });

export function toSyntaxProblem(error: unknown): SyntaxProblem {
  const message = (error instanceof Error ? error.message : String(error)).replace(/ \(\d+:\d+\)$/, "");
  return { message, ...(placeSchema.safeParse(error).data?.loc ?? { line: 1, column: 0 }) };
}

export function parseBlock(code: string): Program {
  return parse(code, PARSE_OPTIONS);
}

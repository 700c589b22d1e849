import type { TextSection } from "../../../core/protocol/sections.ts";

/** One answer that ends in a block. */
export interface Step {
  say: string;
  code: string;
  sections?: TextSection[];
}

/** Yields its steps, gets the text of each one's result, and returns the last answer. */
export type Script<Outcome = string> = Generator<Step, Outcome, string>;

/** Gives a tool's full name, such as `tools.workspace.read`. */
export type ToolNamed = (name: string) => string;

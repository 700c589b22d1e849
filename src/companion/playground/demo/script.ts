/** One answer that ends in a block. */
export interface Step {
  say: string;
  code: string;
}

/** Yields its steps, gets the text of each one's result, and returns the last answer. */
export type Script<Outcome = string> = Generator<Step, Outcome, string>;

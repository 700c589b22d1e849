/** What the model got wrong in an answer, for the user to be told. */
export type Slip =
  | "invented-result"
  | "repeated-block"
  | "foreign-call"
  | "near-miss"
  | "reasoning-only"
  | "block-in-reasoning";

export interface Correction {
  /** A whole message, between the result's markers. */
  text: string;
  /** The model surely meant something to run, so this may go back unasked. */
  plain: boolean;
}

export interface AnswerReading {
  /** To run, in order. */
  blocks: string[];
  /** The answer has blocks, but broke off, so none of them runs. */
  cut: boolean;
  /** For the model, to go with the result of the blocks. After a cut, which blocks did not run. */
  notes: string[];
  slip: Slip | null;
  /** Only when nothing runs. */
  correction: Correction | null;
}

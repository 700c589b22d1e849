import { explainFileError } from "../read-text.ts";

/** Puts what was tried ahead of the cause and the fix, as in "Cannot read a.txt: It does not exist." */
export async function attempt<Value>(what: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw new Error(`Cannot ${what}: ${explainFileError(error)}`);
  }
}

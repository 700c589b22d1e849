import { realpath, stat } from "node:fs/promises";
import { explainFileError } from "../read-text.ts";

/** The real path of a folder to serve, or an Error with the cause and the fix. */
export async function findRoot(folder: string): Promise<string> {
  try {
    const root = await realpath(folder);
    if (!(await stat(root)).isDirectory()) throw new Error("It is a file. Give the folder that holds it.");
    return root;
  } catch (error) {
    throw new Error(`Cannot use the folder ${folder}: ${explainFileError(error)}`);
  }
}

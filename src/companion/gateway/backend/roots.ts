import { statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Root } from "@modelcontextprotocol/client";
import { programOf } from "../../../core/mcp/lists/names.ts";
import type { ProgramEntry } from "../config/entry.ts";

/** What follows these is where the server's own code is. */
const CODE_FOLDER_OPTION = /^(--(directory|project|prefix|from|with-editable)|-C)$/;

export interface RootSource {
  list(): Root[];
  /** Gives the function that stops listening. */
  onChange(listener: () => void): () => void;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The folders that a command gives its server to work on. */
function foldersIn({ command, args = [], cwd = "" }: ProgramEntry): string[] {
  const isCode = (index: number): boolean => {
    const before = args[index - 1] ?? programOf(command);
    return CODE_FOLDER_OPTION.test(before)
      ? /^(uvx?|npm|npx|pnpm|poetry|dotnet|go)$/.test(programOf(command))
      : /^(node|tsx|bun)$/.test(before);
  };
  return args
    .filter((_, index) => !isCode(index))
    .map((arg) => arg.replace(/^--[\w-]+=/, ""))
    .filter(Boolean)
    .map((arg) => resolve(cwd, arg))
    .filter(isFolder);
}

/** The workspace folders, as servers are told of them. */
export class Roots {
  private readonly listeners = new Set<() => void>();

  constructor(private folders: string[] = []) {}

  set(folders: string[]): void {
    if (JSON.stringify(folders) === JSON.stringify(this.folders)) return;
    this.folders = folders;
    for (const listener of this.listeners) listener();
  }

  /**
   * Servers put roots in the place of the folders on their command line. So one that was given folders is
   * offered none, unless its entry asks for them; it then gets both.
   */
  sourceFor(entry: ProgramEntry): RootSource | undefined {
    const own = foldersIn(entry);
    if (!(entry.roots ?? own.length === 0)) return undefined;
    return {
      list: () =>
        [...new Set([...own, ...this.folders])].map((path) => ({
          uri: pathToFileURL(path).href,
          name: basename(path),
        })),
      onChange: (listener) => {
        this.listeners.add(listener);
        return () => void this.listeners.delete(listener);
      },
    };
  }
}

import type { Program } from "acorn";
import { simple } from "acorn-walk";

export interface Names {
  /** Declared or assigned anywhere in the block. Scopes are not told apart. */
  bound: Set<string>;
  /** The offsets at which each name is read. */
  reads: Map<string, number[]>;
}

export function namesIn(program: Program): Names {
  const names: Names = { bound: new Set(), reads: new Map() };
  simple(program, {
    Pattern(node): void {
      if (node.type === "Identifier") names.bound.add(node.name);
    },
    Identifier({ name, start }): void {
      const offsets = names.reads.get(name) ?? [];
      names.reads.set(name, offsets);
      offsets.push(start);
    },
  });
  return names;
}

export type ToolNames = "all" | string[];

export function hasName(names: ToolNames, name: string): boolean {
  return names === "all" || names.includes(name);
}

/** Ticking the last of the `known` tools gives `all` again, so that later ones are included. */
export function withName(names: ToolNames, known: string[], name: string, on: boolean): ToolNames {
  const next = new Set(names === "all" ? known : names);
  if (on) next.add(name);
  else next.delete(name);
  return known.every((other) => next.has(other)) ? "all" : [...next];
}

/** Names that JavaScript itself looks up on objects, as when one is awaited or printed. */
const RESERVED = new Set(["then", "toJSON", "constructor", "__proto__"]);

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

export function isUsable(alias: string): boolean {
  return IDENTIFIER.test(alias) && !RESERVED.has(alias);
}

function toIdentifier(name: string, fallback: string): string {
  const words = name
    .normalize("NFKC")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .split(/[\P{ID_Continue}_]+/u)
    .filter(Boolean)
    .join("_");
  if (words === "") return fallback;
  return isUsable(words) ? words : `_${words}`;
}

function firstFree(base: string, taken: ReadonlySet<string>): string {
  let alias = base;
  for (let count = 2; taken.has(alias); count++) alias = `${base}_${count}`;
  return alias;
}

/** The `s` of `tools.s.t` for a new server. It is stored, so later servers never change it. */
export function serverAlias(name: string, taken: Iterable<string>): string {
  return firstFree(toIdentifier(name.normalize("NFKC").toLowerCase(), "server"), new Set(taken));
}

/**
 * The `t` of `tools.s.t`, by tool name, whatever the order of the list. A tool keeps the alias it had,
 * since a conversation that learnt it would otherwise call a different tool.
 */
export function toolAliases(
  names: Iterable<string>,
  previous: ReadonlyMap<string, string> = new Map(),
): Map<string, string> {
  const aliases = new Map<string, string>();
  const taken = new Set<string>();
  const sorted = [...names].sort();
  const rounds: ((name: string) => string | undefined)[] = [
    (name) => previous.get(name),
    (name) => (isUsable(name) ? name : undefined),
    (name) => firstFree(toIdentifier(name, "tool"), taken),
  ];
  for (const propose of rounds) {
    for (const name of sorted) {
      const alias = aliases.has(name) ? undefined : propose(name);
      if (alias === undefined || taken.has(alias)) continue;
      aliases.set(name, alias);
      taken.add(alias);
    }
  }
  return aliases;
}

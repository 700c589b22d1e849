const { stringify } = JSON;

/** Refuses what JSON.stringify would silently drop or turn into `{}`. */
export function strictJson(root: unknown): string {
  return stringify(root, (key, value: unknown) => {
    if (value instanceof Promise) throw new TypeError(`"${key}" is a promise. Put await before it.`);
    const isCollection = value instanceof Map || value instanceof Set;
    if (isCollection || typeof value === "function" || typeof value === "bigint") {
      const kind = isCollection ? value.constructor.name : typeof value;
      throw new TypeError(
        `"${key}" is a ${kind}, which JSON cannot hold. Use plain objects, arrays, strings and numbers.`,
      );
    }
    return value;
  });
}

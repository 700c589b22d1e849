/** Whether a list such as `image/*,.pdf`, as on a file input, takes the file. An empty list takes any. */
export function accepts(accept: string, { name, type }: { name: string; type: string }): boolean {
  const entries = accept
    .toLowerCase()
    .split(",")
    .map((entry) => entry.trim())
    .filter(Boolean);
  const essence = type.toLowerCase().replace(/\s*;.*/s, "");
  const fits = (entry: string): boolean => {
    if (entry.startsWith(".")) return name.toLowerCase().endsWith(entry);
    if (entry === "*" || entry === "*/*") return true;
    return entry.endsWith("/*") ? essence.startsWith(entry.slice(0, -1)) : entry === essence;
  };
  return entries.length === 0 || entries.some(fits);
}

import type { SnapshotElement, SnapshotRoot } from "../contract.ts";

export function normalizeSelectors(value: unknown): string[] {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  return list.flatMap((entry) => (typeof entry === "string" && entry.trim() ? [entry.trim()] : []));
}

/** A selector that this browser cannot parse finds nothing, so that the next in the list gets its turn. */
export function queryEach(root: SnapshotRoot, selectors: string[]): SnapshotElement[] {
  return selectors.flatMap((selector) => {
    try {
      return root.querySelectorAll(selector);
    } catch {
      return [];
    }
  });
}

/** A `ref` for an outcome that may appear below the fold. */
export function reveal(node: HTMLElement | null): void {
  node?.scrollIntoView({ block: "nearest" });
}

import { useSyncExternalStore } from "react";

export const VIEWS = ["orchestration", "tools", "site", "presets", "activity", "settings"] as const;
export type View = (typeof VIEWS)[number];

/** `#/tools/<server id>` and `#/site/<host>` open one item of their view. */
export interface Route {
  view: View;
  item: string | null;
}

export function linkTo(view: View, item?: string): string {
  return item === undefined ? `#/${view}` : `#/${view}/${encodeURIComponent(item)}`;
}

export function navigate(view: View, item?: string): void {
  location.hash = linkTo(view, item);
}

function subscribe(onChange: () => void): () => void {
  addEventListener("hashchange", onChange);
  return () => removeEventListener("hashchange", onChange);
}

export function useRoute(): Route {
  const [, name, item] = useSyncExternalStore(subscribe, () => location.hash).split("/");
  return {
    view: VIEWS.find((view) => view === name) ?? "orchestration",
    // Unlike decodeURIComponent, this does not throw on a stray percent sign.
    item: item ? new URLSearchParams(`item=${item}`).get("item") : null,
  };
}

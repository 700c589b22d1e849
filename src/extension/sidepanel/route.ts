import { useEffect, useSyncExternalStore } from "react";
import { browser } from "wxt/browser";
import { WANTED_VIEW } from "../messages/open-panel.ts";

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

/** Goes to the view that the pill asked for, whether the panel was open then or not. */
export function useWantedView(): void {
  useEffect(() => {
    const { session } = browser.storage;
    async function follow(): Promise<void> {
      const wanted = (await session.get(WANTED_VIEW))[WANTED_VIEW];
      const view = VIEWS.find((name) => name === wanted);
      if (!view) return;
      navigate(view);
      await session.remove(WANTED_VIEW);
    }
    const onChanged = (changes: object): unknown => WANTED_VIEW in changes && follow();
    session.onChanged.addListener(onChanged);
    void follow();
    return () => session.onChanged.removeListener(onChanged);
  }, []);
}

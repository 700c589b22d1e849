import { nextTask } from "../../core/lib/next-task.ts";
import type { Observer } from "./observer.ts";
import { isOurs } from "./page.ts";

const CONTROL = "a, button, [role=button], [role=link], [role=menuitem], [role=option], [role=tab]";
/** A site may answer Enter by clicking its own button. */
const ECHO_MS = 500;

/** The clicks that we make ourselves. */
export const ownClicks = new WeakSet<Event>();

function isTextField(element: Element): boolean {
  return element.matches("textarea, input:read-write") || (element as HTMLElement).isContentEditable;
}

/** The address that a click opens in this tab. */
function hrefOf(path: Element[], event: MouseEvent): string | undefined {
  const link = path.find((element) => element instanceof HTMLAnchorElement);
  const elsewhere =
    event.ctrlKey || event.metaKey || event.shiftKey || link?.matches("[download], [target=_blank]");
  return link?.origin === location.origin && !elsewhere ? link.href : undefined;
}

/** Reports what the user does to the site: how a Stop or a change of chat is told from the site's own doing. */
export function watchInteractions(observer: Observer): void {
  function on<Name extends "click" | "keydown" | "change">(
    name: Name,
    handle: (event: WindowEventMap[Name], target: Element, path: Element[]) => void,
  ): void {
    const listener = (event: WindowEventMap[Name]): void => {
      const path = event.composedPath().filter((target) => target instanceof Element);
      const { press } = observer.state.traffic;
      const isEcho = !event.isTrusted && press?.claimed === false && performance.now() - press.at < ECHO_MS;
      if (path[0] && !isEcho && !ownClicks.has(event) && !path.some(isOurs)) handle(event, path[0], path);
    };
    window.addEventListener(name, listener, true);
  }

  on("click", (event, target, path) => {
    if (isTextField(target)) return;
    const href = hrefOf(path, event);
    const isControl =
      path.some((element) => element.matches(CONTROL)) || getComputedStyle(target).cursor === "pointer";
    observer.acted(href ? "leave" : isControl ? "control" : "touch", href);
    observer.duringClick(nextTask());
  });
  on("keydown", ({ key, ctrlKey, metaKey, altKey, shiftKey, isComposing }, target) => {
    const isShortcut =
      (ctrlKey || metaKey || altKey) && !/^(?:[acvxz]|Control|Meta|Alt|Shift|Backspace)$/.test(key);
    const confirms = key === "Enter" && !shiftKey && !isComposing;
    if (key === "Escape" || isShortcut || confirms) observer.acted("control");
    else if (!isTextField(target) && /^(?:.|Arrow\w+)$/.test(key)) observer.acted("touch");
  });
  on("change", (_, target) => target.matches("select") && observer.acted("control"));

  // Setting `location.hash` fires `popstate` too, but with no state.
  window.addEventListener("popstate", ({ state }) => {
    if (state !== null) observer.note({ type: "acted", action: "leave" });
    observer.look();
  });
  window.addEventListener("hashchange", () => observer.look());
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener("currententrychange", (event) => {
    if ((event as { navigationType?: string }).navigationType === "traverse")
      observer.note({ type: "acted", action: "leave" });
    observer.pageChanged();
  });
}

// A button that acts only when the user meant to press it. A trusted click is not enough:
// - The second half of a double click lands on whatever has moved into the first one's place.
// - A page can move the focus to the button, and so turn a key that was typed into a press.
import { type Child, h } from "./element.ts";
import { t } from "./strings.ts";

/** What systems allow between the halves of a double click. */
const REST_MS = 500;
const MODIFIERS = ["Shift", "Control", "Alt", "Meta"];

const buttons = new Set<WeakRef<HTMLButtonElement>>();
let restTimer: ReturnType<typeof setTimeout> | undefined;
let watching = false;
/** A press of Tab whose move of the focus is still to come. */
let tab: KeyboardEvent | undefined;
/** Where the user put the focus with Tab, until they do anything else. */
let tabbedTo: EventTarget | undefined;
let lastKey = "";
/** The user's last act was to press one of our own buttons with the pointer, so they are not typing. */
let pointedAtOurs = false;

function onKeyDown(event: KeyboardEvent): void {
  if (!event.isTrusted || MODIFIERS.includes(event.key)) return;
  tab = event.key === "Tab" ? event : undefined;
  lastKey = event.repeat ? "" : event.key;
  const onButton = (event.composedPath()[0] as Element).localName === "button";
  const presses = onButton && (event.key === "Enter" || event.key === " ");
  if (!presses) tabbedTo = undefined;
  if (!presses || event.key === " ") pointedAtOurs = false;
}

function onFocus(event: Event): void {
  // While the key's event is still being handled, or once it is cancelled, only a script can have moved the focus.
  if (!tab || !event.isTrusted) return;
  if (tab.eventPhase === Event.NONE && !tab.defaultPrevented) tabbedTo = event.composedPath()[0];
  tab = undefined;
}

function onPointerDown(event: Event): void {
  if (!event.isTrusted) return;
  [tab, tabbedTo, lastKey] = [undefined, undefined, ""];
  const path = event.composedPath().map((target) => (target as Element).localName ?? "");
  pointedAtOurs = path.includes("button") && path.some((name) => name.startsWith("chat-plus-"));
}

/** A move of the focus within a shadow root is not seen outside it, so each root with such buttons is named here. */
export function watchFocusIn(root: EventTarget): void {
  root.addEventListener("focus", onFocus, true);
  if (watching) return;
  watching = true;
  window.addEventListener("focus", onFocus, true);
  window.addEventListener("keydown", onKeyDown, true);
  window.addEventListener(
    "keyup",
    () => {
      tab = undefined;
    },
    true,
  );
  window.addEventListener("pointerdown", onPointerDown, true);
}

function keyWasMeant(element: HTMLElement): boolean {
  // No script but ours runs in the side panel.
  if (!location.protocol.startsWith("http")) return true;
  if (!element.matches(":focus")) return false;
  return tabbedTo === element ? lastKey !== "" : pointedAtOurs && lastKey === "Enter";
}

function disableAll(disabled: boolean): void {
  for (const reference of buttons) {
    const element = reference.deref();
    if (element) element.disabled = disabled;
    else buttons.delete(reference);
  }
}

/** Also for when what a button covers has just grown under the pointer. */
export function restButtons(): void {
  disableAll(true);
  clearTimeout(restTimer);
  restTimer = setTimeout(() => {
    restTimer = undefined;
    disableAll(false);
  }, REST_MS);
}

function explainRefusal(element: HTMLElement): void {
  const row = element.parentElement;
  if (!row?.querySelector(".refused"))
    row?.append(h("p", { class: "hint refused", role: "alert" }, t("pageFocusMoved")));
}

/** After one acts, all of them rest for a moment. */
export function deliberateButton(
  testId: string,
  content: Child | Child[],
  action: () => void,
  look: string,
): HTMLButtonElement {
  const element = h(
    "button",
    { type: "button", "data-testid": testId, class: `button ${look}` },
    ...[content].flat(),
  );
  element.disabled = restTimer !== undefined;
  buttons.add(new WeakRef(element));
  element.addEventListener("blur", () => {
    // A switch to another window and back moves nothing.
    if (tabbedTo === element && document.hasFocus()) tabbedTo = undefined;
  });
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    if (!event.isTrusted || event.detail > 1 || restTimer !== undefined) return;
    if (event.detail === 0 && !keyWasMeant(element)) return explainRefusal(element);
    action();
    restButtons();
  });
  return element;
}

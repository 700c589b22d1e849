import type { SendPlan } from "../../../core/adapter/contract.ts";
import { ownClicks } from "../interactions.ts";

const STOP = /(?:^|[^a-z])stop(?:$|[^a-z])|停止/i;

export function isEnabled(button: HTMLElement): boolean {
  const disabledClass = [...button.classList].some(
    (name) => /(?:^|[-_])disabled(?:$|_)/i.test(name) && !name.includes(":"),
  );
  return !disabledClass && !button.matches(':disabled, [aria-disabled="true"]');
}

/** Many sites have one button for Send and Stop, and pressing it too early cuts the answer off. */
export function looksLikeStop(button: HTMLElement): boolean {
  const names = ["aria-label", "title", "data-testid", "class"].map(
    (name) => button.getAttribute(name) ?? "",
  );
  return [...names, button.textContent ?? ""].some((name) => STOP.test(name));
}

/** The whole sequence, since widget libraries listen to different parts of it. */
export function click(button: HTMLElement): void {
  const init = { bubbles: true, cancelable: true, composed: true, detail: 1 };
  button.dispatchEvent(new PointerEvent("pointerdown", init));
  button.dispatchEvent(new MouseEvent("mousedown", init));
  button.dispatchEvent(new PointerEvent("pointerup", init));
  button.dispatchEvent(new MouseEvent("mouseup", init));
  const event = new MouseEvent("click", init);
  ownClicks.add(event);
  button.dispatchEvent(event);
}

/** What the browser does for Enter in a one-line field, but only for a real key. */
function submit(form: HTMLFormElement | null): void {
  const button = form?.querySelector<HTMLElement>('[type="submit"], button:not([type])');
  if (button) click(button);
  else form?.requestSubmit();
}

export function pressKey(target: HTMLElement, plan: SendPlan): void {
  const { key, code, keyCode, shiftKey, ctrlKey, metaKey, altKey } = plan;
  const init = {
    key,
    code,
    keyCode,
    shiftKey,
    ctrlKey,
    metaKey,
    altKey,
    bubbles: true,
    cancelable: true,
    composed: true,
  };
  const unhandled = ["keydown", "keypress"].every((type) =>
    target.dispatchEvent(new KeyboardEvent(type, init)),
  );
  if (unhandled && key === "Enter" && target instanceof HTMLInputElement && target.value) submit(target.form);
  target.dispatchEvent(new KeyboardEvent("keyup", init));
}

export function isSendKey(event: KeyboardEvent, plan: SendPlan): boolean {
  // Enter also confirms a composition, which some browsers mark only with this key code.
  if (event.isComposing || event.keyCode === 229 || event.key !== plan.key) return false;
  if (event.shiftKey !== plan.shiftKey || event.altKey !== plan.altKey) return false;
  return event.ctrlKey || event.metaKey || !(plan.ctrlKey || plan.metaKey);
}

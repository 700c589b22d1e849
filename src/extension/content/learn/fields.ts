// The fields that a message can be written in, known without the adapter.
import { isField } from "../composer/editors.ts";
import type { LivePage } from "../page.ts";

const EDITORS =
  'textarea:not([readonly]), [contenteditable=""], [contenteditable="true"], [contenteditable="plaintext-only"]';

export function isWritable(target: EventTarget | null | undefined): target is HTMLElement {
  if (!(target instanceof HTMLElement)) return false;
  return isField(target) ? /^text/.test(target.type) : target.isContentEditable;
}

export function focusedElement(): Element | null {
  let element = document.activeElement;
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement;
  return element;
}

/** A composer is the last field of its page. */
export function likeliestComposer(page: LivePage): HTMLElement | null {
  page.discoverRoots();
  return page.lastVisible([EDITORS, 'input:is(:not([type]), [type="text"]):not([readonly])']);
}

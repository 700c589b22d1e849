// An adapter that finds no composer or no Send sees no press either, so no other check would ever speak up.
import { notice } from "../../../core/i18n/notice.ts";
import { lettersOf } from "../../../core/lib/letters.ts";
import type { Composer } from "../composer/composer.ts";
import { readText } from "../composer/editors.ts";
import { isOurs, type LivePage } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import { focusedElement, isWritable, likeliestComposer } from "./fields.ts";
import { chatFrameIn } from "./frame.ts";

export interface MisfitParts {
  page: LivePage;
  composer: Composer;
  check: SelfCheck;
}

/** With the text of its shadow roots. */
export function textOfPage(page: LivePage): string {
  page.discoverRoots();
  const shadows = page
    .queryAll("*")
    .flatMap((element) => (isOurs(element) ? [] : (element.shadowRoot ?? [])));
  return [document.body, ...shadows].map(({ textContent }) => textContent).join();
}

/** No send followed a press. It was a message if its field is empty again and the page shows its text. */
export function judgePress({ page, composer, check }: MisfitParts, field: HTMLElement, text: string): void {
  const now = field.isConnected ? field : likeliestComposer(page);
  if (!isWritable(now) || readText(now).trim() !== "") return;
  if (!lettersOf(textOfPage(page)).includes(lettersOf(text).slice(-20))) return;
  if (!composer.element()) check.fail("composer", notice("pageCheckComposer"));
  check.fail("request", notice("pageCheckRequest"));
}

export function judgeFrames({ page, check }: MisfitParts): void {
  if (focusedElement() instanceof HTMLIFrameElement || !likeliestComposer(page))
    check.foundFrame(chatFrameIn(page));
}

// Gives files to the page in the ways that a user does.
import type { AttachPlan } from "../../../../core/adapter/contract.ts";
import { accepts } from "../../../../core/attachments/accept.ts";
import type { Refusal } from "../../../../core/attachments/fates.ts";
import { nextTask } from "../../../../core/lib/next-task.ts";
import { paste, transferOf } from "../paste.ts";
import type { PreviewParts } from "./previews.ts";

const OPENING_MS = 2000;

export interface UploadParts extends PreviewParts {
  plan: AttachPlan;
  click(element: HTMLElement): void;
}

function isFileInput(target: unknown): target is HTMLInputElement {
  return target instanceof HTMLInputElement && target.type === "file" && !target.disabled;
}

/** An item of a menu that has just opened, so that the same words in a message are never pressed. */
function labelled(added: Element[], labels: string[]): HTMLElement | null {
  const leaves = added.flatMap((element) => [element, ...element.querySelectorAll("*")]);
  const found = leaves.findLast(
    (leaf) => labels.includes(leaf.textContent?.trim() ?? "") && leaf.checkVisibility(),
  );
  return found instanceof HTMLElement ? found : null;
}

/** Presses what opens the upload, and gives the inputs that are there then, the best first. */
async function openInputs(
  { page, plan, click }: UploadParts,
  signal: AbortSignal,
): Promise<HTMLInputElement[]> {
  const opened: HTMLInputElement[] = [];
  const changed: Element[] = [];
  const opening = new AbortController();
  const keepPickerShut = (event: Event): void => {
    const [target] = event.composedPath();
    if (!isFileInput(target)) return;
    event.preventDefault();
    opened.push(target);
  };
  const noteChange = ({ target, addedNodes, type }: MutationRecord): void => {
    changed.push(
      ...[...(type === "attributes" ? [target] : addedNodes)].filter((node) => node instanceof Element),
    );
  };
  const finders = plan.openSelectors.map(
    (selector) => (): HTMLElement | null => page.lastVisible([selector]),
  );
  if (plan.openLabels.length > 0) finders.push(() => labelled(changed, plan.openLabels));
  if (finders.length > 0)
    window.addEventListener("click", keepPickerShut, { capture: true, signal: opening.signal });
  page.observe(
    { subtree: true, childList: true, attributes: true },
    (all) => all.forEach(noteChange),
    opening.signal,
  );

  const pressed = new Set<HTMLElement>();
  for (const find of finders) {
    const control = await page.waitFor(find, OPENING_MS, signal);
    // Two selectors for one button would close its menu again.
    if (!control || pressed.has(control)) continue;
    pressed.add(control);
    click(control);
    await nextTask();
  }
  const inputs = (): HTMLInputElement[] | null => {
    const named = plan.selectors.flatMap((selector) => page.queryAll(selector).reverse()).filter(isFileInput);
    return opened.length + named.length > 0 ? [...opened, ...named] : null;
  };
  const found = plan.mode === "input" ? await page.waitFor(inputs, OPENING_MS, signal) : null;
  // A page may open its picker a moment after the press.
  setTimeout(() => opening.abort(), OPENING_MS);
  return found ?? [];
}

function fill(input: HTMLInputElement, files: File[]): void {
  input.files = transferOf(files).files;
  for (const name of ["input", "change"])
    input.dispatchEvent(new Event(name, { bubbles: true, composed: true }));
}

/** Calls `giving` just before the page gets a file. Resolves with the files that had no way in, and why. */
export async function giveFiles(
  parts: UploadParts,
  files: File[],
  giving: (files: File[]) => void,
  signal: AbortSignal,
): Promise<Map<File, Refusal>> {
  const { page, plan } = parts;
  const refused = new Map<File, Refusal>();
  let left = files;
  const settle = (some: File[], refusal?: Refusal): void => {
    left = left.filter((file) => !some.includes(file));
    if (refusal) for (const file of some) refused.set(file, refusal);
    else giving(some);
  };

  while (left.length > 0) {
    const inputs = await openInputs(parts, signal);
    const target = plan.mode === "paste" ? (page.lastVisible(plan.selectors) ?? parts.composer()) : inputs[0];
    if (!target || signal.aborted) settle(left, "no-way-in");
    else if (plan.mode === "paste") {
      settle(files);
      target.focus({ preventScroll: true });
      paste(target, files);
    } else {
      const inputFor = (file: File): HTMLInputElement | undefined =>
        inputs.find(({ accept }) => accepts(accept, file));
      settle(
        left.filter((file) => !inputFor(file)),
        "wrong-type",
      );
      const input = left[0] && inputFor(left[0]);
      if (!input) break;
      const fitting = left.filter((file) => inputFor(file) === input);
      const given = input.multiple ? fitting : fitting.slice(0, 1);
      // A second file may take the place of the first, which only `readySelectors` would show.
      if (plan.readySelectors.length === 0) settle(fitting.slice(given.length), "too-many");
      settle(given);
      fill(input, given);
      await nextTask();
    }
  }
  return refused;
}

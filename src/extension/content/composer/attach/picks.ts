import { readText } from "../editors.ts";
import { type PreviewParts, Previews } from "./previews.ts";

const LANDING_MS = 1000;
/** What sites call the file that they make of a paste. */
const PASTE_NAMES = ["paste", "Paste", "PASTE", ".txt", "TXT", "粘贴"];

/** What the user gave to the page by its picker, a paste or a drop. */
export interface Given {
  names: string[];
  input: HTMLInputElement | null;
  /** A long paste, which the page may have made a file of. */
  text: string;
  /** What the page has drawn since. */
  drawn: MutationRecord[];
}

interface FilePick extends Given {
  previews: Previews;
  watching: AbortController;
  /** Send was pressed since, and the site may have refused it. */
  pressed: boolean;
}

/** Null where the page shows neither a preview nor the input itself. */
function isShown({ previews, input }: FilePick): boolean | null {
  if (previews.seen) return previews.shown().length > 0;
  return input && input.offsetWidth > 1 ? Boolean(input.files?.length) : null;
}

/** The user's own files in the composer, followed without the adapter's help. */
export class Picks {
  #picks: FilePick[] = [];
  readonly #parts: PreviewParts;
  readonly #signal: AbortSignal;

  constructor(parts: PreviewParts, signal: AbortSignal) {
    this.#parts = parts;
    this.#signal = signal;
  }

  add(given: Given): void {
    const watching = new AbortController();
    const names = given.names.length > 0 ? given.names : PASTE_NAMES;
    const previews = new Previews(this.#parts, names, AbortSignal.any([this.#signal, watching.signal]));
    previews.read(given.drawn);
    const pick = { ...given, previews, watching, pressed: false };
    this.#picks.push(pick);
    if (given.text) void this.#dropIfText(pick);
  }

  /** `perhaps`: the page gives no sure sign of whether it still has the file. */
  staged(): "surely" | "perhaps" | null {
    this.#keep((pick) => isShown(pick) ?? true);
    if (this.#picks.some((pick) => isShown(pick) && !pick.pressed)) return "surely";
    return this.#picks.length > 0 ? "perhaps" : null;
  }

  sendPressed(): void {
    this.#keep((pick) => isShown(pick) === true && !pick.pressed);
    for (const pick of this.#picks) {
      pick.pressed = true;
      pick.previews.expectNoMore();
    }
  }

  /** A paste that lands in the composer is no file. */
  async #dropIfText(pick: FilePick): Promise<void> {
    const { page, composer } = this.#parts;
    const hasLanded = (): boolean => {
      const element = composer();
      return element !== null && readText(element).length > pick.text.trim().length / 2;
    };
    if (await page.waitFor(hasLanded, LANDING_MS, pick.watching.signal))
      this.#keep((other) => other !== pick);
  }

  #keep(wanted: (pick: FilePick) => boolean): void {
    for (const pick of this.#picks) if (!wanted(pick)) pick.watching.abort();
    this.#picks = this.#picks.filter(({ watching }) => !watching.signal.aborted);
  }
}

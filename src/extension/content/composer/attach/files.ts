import type { AttachPlan } from "../../../../core/adapter/contract.ts";
import type { FileFate, Refusal } from "../../../../core/attachments/fates.ts";
import type { Attachment } from "../../../../core/code-mode/types.ts";
import { type Notice, notice } from "../../../../core/i18n/notice.ts";
import type { LivePage } from "../../page.ts";
import type { Composer } from "../composer.ts";
import { isSendKey } from "../press.ts";
import { Picks } from "./picks.ts";
import type { PreviewParts } from "./previews.ts";
import { findAll } from "./signs.ts";
import { Upload } from "./upload.ts";

/** A page may take a moment to notice the text and enable its Send. */
const SETTLING_MS = 1000;

export interface FileParts {
  page: LivePage;
  composer: Composer;
  /** Null takes the warning back. */
  warn(notice: Notice | null): void;
  /** The runtime's own, by which it tells our clicks from the user's. */
  click(element: HTMLElement): void;
}

export interface OutgoingFiles {
  resultId: string | null;
  files?: Attachment[];
  /** False if the user has switched uploads off for the site. */
  attach?: boolean;
  /** Aborted when the message's request is seen, and when the delivery is called off. */
  signal: AbortSignal;
}

export type UploadFailure = "upload-failed" | "upload-slow";

/** The files in the composer: the user's, which are a draft, and those of one result. */
export class ComposerFiles {
  readonly picks: Picks;
  #upload: Upload | null = null;
  #resultId: string | null = null;
  /** The upload has gone wrong once, and the user was told. */
  #isSecondTry = false;
  #announced = false;
  #withdrawing = Promise.resolve();
  readonly #parts: FileParts;
  readonly #previewParts: PreviewParts;

  constructor(parts: FileParts, signal: AbortSignal) {
    const { page, composer } = parts;
    this.#parts = parts;
    this.#previewParts = { page, composer: () => composer.element() };
    this.picks = new Picks(this.#previewParts, signal);
    const notePress = (event: Event): void => {
      const plan = composer.known?.plan.send;
      const pressed =
        event instanceof KeyboardEvent
          ? plan && isSendKey(event, plan) && composer.elementOf(event)
          : composer.sendButtonOf(event);
      if (!pressed) return;
      this.picks.sendPressed();
      this.#upload?.sendPressed();
    };
    // After the window's listeners, which ask at this same press whether a file is staged.
    for (const name of ["keydown", "click"])
      document.addEventListener(name, notePress, { capture: true, signal });
    signal.addEventListener("abort", () => void this.withdraw().then(() => this.forget()));
  }

  isGiving(file: File): boolean {
    return this.#upload?.isGiving(file) ?? false;
  }

  /** Whether the composer holds a file other than those of `resultId`. With `surely`, a doubt does not count. */
  staged(resultId: string | null = null, surely = false): boolean {
    const picked = this.picks.staged();
    if (picked === "surely" || (picked && !surely)) return true;
    const ours = this.#upload?.remains() ? this.#upload : null;
    if (ours && this.#resultId !== resultId) return ours.isShown() || !surely;
    const { readySelectors = [], failedSelectors = [] } = this.#plan() ?? {};
    const signs = findAll(this.#parts.page, [...readySelectors, ...failedSelectors]);
    return signs.filter((sign) => sign.checkVisibility()).length > (ours?.signs ?? 0);
  }

  /** An upload that is not ours, and that began unseen. Asked once the composer holds text. */
  async seesOtherUpload(signal: AbortSignal): Promise<boolean> {
    const { page } = this.#parts;
    const plan = this.#plan();
    // Without `readySelectors` the sign is a disabled Send, which has other causes too.
    if (!plan?.readySelectors.length || this.#upload?.remains()) return false;
    return !(await page.waitFor(() => !page.lastVisible(plan.busySelectors), SETTLING_MS, signal));
  }

  /** Why no file can be attached, if that is known beforehand. */
  refusal({ attach }: OutgoingFiles): Refusal | null {
    if (attach === false) return "switched-off";
    return this.#plan() ? null : "no-way-in";
  }

  /** Resolves when every upload has ended. Files that are in the composer already are not given again. */
  async attach({ resultId, files = [], signal }: OutgoingFiles): Promise<FileFate[] | UploadFailure> {
    await this.#withdrawing;
    const plan = this.#plan();
    if (!plan) return "upload-failed";
    if (this.#announced) this.#parts.warn(null);
    this.#announced = false;
    if (!this.#upload || this.#resultId !== resultId) {
      this.forget();
      this.#upload = new Upload({ ...this.#previewParts, plan, click: this.#parts.click }, files);
      this.#resultId = resultId;
    }
    const upload = this.#upload;
    const outcome = await upload.run(signal);
    if (outcome === "done" || (await this.#goesWithout(upload, signal))) return upload.fates;
    return outcome === "failed" ? "upload-failed" : "upload-slow";
  }

  /** For a site that uploads only at the press of Send. `again`: the files are given up, so press once more. */
  async afterPress(signal: AbortSignal): Promise<"again" | UploadFailure | null> {
    const upload = this.#upload;
    const outcome = await upload?.afterPress(signal);
    if (!upload || !outcome) return null;
    if (outcome === "slow") return "upload-slow";
    return (await this.#goesWithout(upload, signal)) ? "again" : "upload-failed";
  }

  /** Takes our files out of the composer, or says that they are still there. */
  withdraw(): Promise<void> {
    const upload = this.#upload;
    this.#withdrawing = this.#withdrawing.then(() => upload?.remove()).then(() => this.announce());
    return this.#withdrawing;
  }

  announce(): void {
    if (!this.#upload?.remains()) return;
    this.#announced = true;
    this.#parts.warn(notice("pageFilesRemain", this.#upload.names.join(", ")));
  }

  /** Our files have left with their message. */
  forget(): void {
    this.#upload?.end();
    this.#upload = null;
    this.#isSecondTry = false;
    this.#announced = false;
  }

  /** An upload that went wrong holds its result once. The next time, the result goes without its files. */
  async #goesWithout(upload: Upload, signal: AbortSignal): Promise<boolean> {
    if (signal.aborted) return false;
    if (this.#isSecondTry) return upload.giveUp();
    this.#isSecondTry = true;
    return false;
  }

  #plan(): AttachPlan | undefined {
    return this.#parts.composer.known?.plan.attach;
  }
}

import type { FileFate } from "../../../../core/attachments/fates.ts";
import type { Attachment } from "../../../../core/code-mode/types.ts";
import { giveFiles, type UploadParts } from "./give.ts";
import { type PreparedFile, prepareFiles } from "./prepare.ts";
import { Previews } from "./previews.ts";
import { countReady, findAll, removeButtonOf, saysFailed } from "./signs.ts";

const WAIT_MS = 45_000;
const BYTES_PER_MS = 100;
const REMOVAL_MS = 1500;

/** What the page shows, and for how long it must do so before we believe it. */
const BELIEVED_AFTER_MS = {
  busy: Number.POSITIVE_INFINITY,
  /** A preview can come a moment before its spinner. */
  ready: 300,
  /** The plan has no sign that could show any more. */
  quiet: 2000,
  refused: 300,
  /** An upload has ended without a ready file, unless the site is still reading it. */
  stalled: 5000,
  ignored: 10_000,
};
type Sight = keyof typeof BELIEVED_AFTER_MS;

/** One result's files, from their bytes to the end of their upload, or to their removal. */
export class Upload {
  fates: FileFate[] = [];
  /** How many matches of the plan's ready and failed signs are ours. */
  signs = 0;
  readonly #parts: UploadParts;
  readonly #attachments: Attachment[];
  readonly #lifetime = new AbortController();
  #prepared: PreparedFile[] | undefined;
  #given: File[] = [];
  /** One for each attempt, the latest first. */
  #previews: Previews[] = [];
  #before = { ready: 0, failed: 0 };
  #running = false;
  #givenUp = false;
  #wasBusy = false;
  #nothingWentUp = false;

  constructor(parts: UploadParts, attachments: Attachment[]) {
    this.#parts = parts;
    this.#attachments = attachments;
  }

  get names(): string[] {
    return this.#given.map(({ name }) => name);
  }

  /** By name and size, since a page may pass a copy on to an input of its own. */
  isGiving({ name, size }: File): boolean {
    return this.#running && this.#given.some((file) => file.name === name && file.size === size);
  }

  isShown(): boolean {
    const { page, plan } = this.#parts;
    const isUploading = plan.readySelectors.length > 0 && page.lastVisible(plan.busySelectors) !== null;
    if (this.#previews.some(({ seen }) => seen)) return this.#shown().length > 0;
    return isUploading || this.#ready() + this.#failed() > 0;
  }

  /** On a page that shows nothing of its files, they count as there until Send is pressed. */
  remains(): boolean {
    const wouldShow = this.#parts.plan.readySelectors.length > 0 || this.#previews.some(({ seen }) => seen);
    return this.#given.length > 0 && (this.isShown() || !wouldShow);
  }

  sendPressed(): void {
    if (!this.isShown()) this.#given = [];
    for (const previews of this.#previews) previews.expectNoMore();
  }

  async run(signal: AbortSignal): Promise<"done" | "failed" | "slow"> {
    const { page, plan } = this.#parts;
    if (this.#givenUp) return "done";
    this.#running = true;
    if (!this.remains() || this.#nothingWentUp) await this.#give(signal);
    const sight = this.#given.length > 0 ? await this.#watch(signal) : "ready";
    const outcome = sight === "ready" || sight === "quiet" ? "done" : sight === "busy" ? "slow" : "failed";
    this.#running = false;
    this.#nothingWentUp = outcome === "failed" && this.#ready() === 0;
    const signs = findAll(page, [...plan.readySelectors, ...plan.failedSelectors]).length;
    this.signs = Math.max(signs, this.#given.length);
    return outcome;
  }

  /** Null once the message has left, and at once where the plan's signs have shown the upload's end already. */
  async afterPress(signal: AbortSignal): Promise<"failed" | "slow" | null> {
    const { page, plan } = this.#parts;
    const hasSigns = plan.readySelectors.length + plan.busySelectors.length > 0;
    if (hasSigns || this.#givenUp || !this.fates.some(({ fate }) => fate === "attached")) return null;
    const failed = await page.waitFor(() => this.#sight() === "refused", this.#patienceMs(), signal);
    this.#nothingWentUp = failed === true;
    if (signal.aborted) return null;
    return failed ? "failed" : "slow";
  }

  /** True if the result can go without the files: they are out of the composer, or no upload is going on. */
  async giveUp(): Promise<boolean> {
    await this.remove();
    if (this.remains() && this.#sight() === "busy") return false;
    this.#givenUp = true;
    this.fates = this.fates.map((each) =>
      each.fate === "attached" ? { name: each.name, fate: "failed" } : each,
    );
    return true;
  }

  async remove(): Promise<void> {
    const { page, plan, click } = this.#parts;
    const next = (): HTMLElement | undefined =>
      this.#shown().flatMap((preview) => removeButtonOf(preview, plan, this.names) ?? [])[0];
    // Files that were given a moment ago may not be drawn yet.
    const isDrawn = (): boolean => this.#given.length === 0 || Boolean(this.#previews[0]?.seen);
    await page.waitFor(isDrawn, REMOVAL_MS, this.#lifetime.signal);
    for (let count = this.#given.length * this.#previews.length; count > 0; count--) {
      const button = next();
      if (!button) return;
      const before = this.#extent();
      click(button);
      if (!(await page.waitFor(() => this.#extent() < before, REMOVAL_MS, this.#lifetime.signal))) return;
    }
  }

  end(): void {
    this.#lifetime.abort();
  }

  async #give(signal: AbortSignal): Promise<void> {
    const { page, plan } = this.#parts;
    this.#prepared ??= await prepareFiles(this.#attachments, plan);
    const files = this.#prepared.flatMap(({ file }) => file ?? []);
    this.#given = [];
    this.#wasBusy = false;
    this.#before = { ready: countReady(page, plan), failed: findAll(page, plan.failedSelectors).length };
    const giving = (some: File[]): void => {
      const names = files.map(({ name }) => name);
      if (this.#given.length === 0)
        this.#previews.unshift(new Previews(this.#parts, names, this.#lifetime.signal));
      this.#given.push(...some);
    };
    const refused = await giveFiles(this.#parts, files, giving, signal);
    this.fates = this.#prepared.map(({ file, name, fate, change }) => ({
      name,
      fate: (file && refused.get(file)) ?? fate,
      change,
    }));
  }

  async #watch(signal: AbortSignal): Promise<Sight> {
    let latest = { sight: this.#sight(), since: performance.now() };
    const believed = (): boolean => {
      const sight = this.#sight();
      if (sight !== latest.sight) latest = { sight, since: performance.now() };
      return performance.now() - latest.since >= BELIEVED_AFTER_MS[sight];
    };
    await this.#parts.page.waitFor(believed, this.#patienceMs(), signal);
    return signal.aborted ? "busy" : latest.sight;
  }

  #patienceMs(): number {
    const bytes = this.#given.reduce((sum, { size }) => sum + size, 0);
    return this.#parts.plan.maxWaitMs ?? WAIT_MS + bytes / BYTES_PER_MS;
  }

  #sight(): Sight {
    const { page, plan } = this.#parts;
    const [previews] = this.#previews;
    const shown = previews?.shown() ?? [];
    const [hasReadySign, hasBusySign] = [plan.readySelectors.length > 0, plan.busySelectors.length > 0];
    const isBusy = page.lastVisible(plan.busySelectors) !== null;
    this.#wasBusy ||= isBusy;
    // A page may mark a failed upload in a way that also fits the sign of a finished one.
    if (this.#failed() > 0) return "refused";
    if (plan.failedSelectors.length === 0 && shown.some((each) => saysFailed(each, this.names)))
      return "refused";
    if (isBusy) return "busy";
    if (hasReadySign && this.#ready() >= this.#given.length) return "ready";
    if (previews?.seen && shown.length === 0) return "stalled";
    if (hasBusySign && !this.#wasBusy && !previews?.seen) return "ignored";
    if (hasReadySign) return this.#wasBusy ? "stalled" : "busy";
    return this.#wasBusy || (shown.length >= this.#given.length && !hasBusySign) ? "ready" : "quiet";
  }

  #ready(): number {
    return Math.max(0, countReady(this.#parts.page, this.#parts.plan) - this.#before.ready);
  }

  #failed(): number {
    return Math.max(
      0,
      findAll(this.#parts.page, this.#parts.plan.failedSelectors).length - this.#before.failed,
    );
  }

  #shown(): Element[] {
    return [...new Set(this.#previews.flatMap((previews) => previews.shown()))];
  }

  /** Shrinks with each file that is taken out, also where one element holds several previews. */
  #extent(): number {
    return this.#shown().reduce((sum, preview) => sum + 1 + preview.querySelectorAll("*").length, 0);
  }
}

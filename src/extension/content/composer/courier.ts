import type { DeliveryFailure } from "../../../core/turn/state.ts";
import { onDemand } from "../on-demand.ts";
import type { Delivery } from "./attach/delivery.ts";
import type { DeliveryParts, Outgoing } from "./deliver.ts";

/** Some sites make a file of a longer paste. */
const LONG_PASTE = 1000;

const script = onDemand<{ Delivery: typeof Delivery }>("attach");

/** Stands for delivery, which is a script of its own, until a page has a result to send or a file in its composer. */
export class Courier {
  #delivery: Delivery | undefined;
  /** Files that the user gave while the script was on its way. */
  #unseen = 0;
  readonly #parts: DeliveryParts;
  readonly #signal: AbortSignal;

  constructor(parts: DeliveryParts, signal: AbortSignal) {
    this.#parts = parts;
    this.#signal = signal;
    for (const name of ["input", "change", "paste", "drop"])
      window.addEventListener(name, (event) => this.#noteFiles(event), { capture: true, signal });
  }

  /** Null if the extension has gone. */
  async load(): Promise<Delivery | null> {
    const loaded = await script.load().catch(() => null);
    if (loaded) this.#delivery ??= new loaded.Delivery(this.#parts, this.#signal);
    return this.#delivery ?? null;
  }

  async deliver(outgoing: Outgoing): Promise<DeliveryFailure | "review"> {
    return (await this.load())?.deliver(outgoing) ?? "not-filled";
  }

  /** The composer holds a file, so an empty text is a message all the same. */
  holdsFile(): boolean {
    const { page, composer } = this.#parts;
    return Boolean(
      this.#unseen > 0 ||
        this.#delivery?.files.staged() ||
        page.lastVisible(composer.known?.plan.attach?.readySelectors ?? []),
    );
  }

  withdrawFiles(): void {
    void this.#delivery?.files.withdraw();
  }

  /** The page draws its previews at once, so what it adds is kept until the script is there to look at it. */
  #noteFiles(event: Event): void {
    const [target] = event.composedPath();
    const input = target instanceof HTMLInputElement && target.type === "file" ? target : null;
    const carried =
      (event as ClipboardEvent).clipboardData ??
      (event.type === "drop" ? (event as DragEvent).dataTransfer : null);
    const files = [...((carried ?? input)?.files ?? [])].filter(
      (file) => !this.#delivery?.files.isGiving(file),
    );
    const { page, composer } = this.#parts;
    const text = (event.isTrusted && composer.elementOf(event) && carried?.getData("text/plain")) || "";
    if (files.length === 0 && text.length <= LONG_PASTE) return;
    const drawn: MutationRecord[] = [];
    const waiting = new AbortController();
    page.observe({ subtree: true, childList: true }, (records) => drawn.push(...records), waiting.signal);
    this.#unseen += files.length;
    void this.load().then((delivery) => {
      this.#unseen -= files.length;
      delivery?.files.picks.add({ names: files.map(({ name }) => name), input, text, drawn });
      waiting.abort();
    });
  }
}

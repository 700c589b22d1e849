import { serial } from "../../../../core/lib/serial.ts";
import type { DeliveryFailure } from "../../../../core/turn/state.ts";
import { type DeliveryParts, deliver, type Outgoing } from "../deliver.ts";
import { ComposerFiles } from "./files.ts";

/** What the script that sends results offers to a page's runtime. */
export class Delivery {
  readonly files: ComposerFiles;
  readonly #parts: DeliveryParts;
  /** A result that was called off takes its text and files out before the next one goes in. */
  readonly #inTurn = serial();

  constructor(parts: DeliveryParts, signal: AbortSignal) {
    this.#parts = parts;
    this.files = new ComposerFiles(parts, signal);
  }

  deliver(outgoing: Outgoing): Promise<DeliveryFailure | "review"> {
    const run = (): Promise<DeliveryFailure | "review"> => deliver(this.#parts, this.files, outgoing);
    return outgoing.resultId === null ? run() : this.#inTurn(run);
  }
}

import {
  type AdapterHooks,
  EMPTY_STATE,
  type RequestInput,
  type RequestOutput,
  type WireResponse,
} from "../../../core/adapter/wire.ts";
import type { ReadAnswer } from "../../messages/answers.ts";

/** The two network hooks with this tab's adapter state. Calls must come one at a time. */
export class Reader {
  readonly #hooks: AdapterHooks;
  #state = EMPTY_STATE;
  #beforeRequest = EMPTY_STATE;

  constructor(hooks: AdapterHooks) {
    this.#hooks = hooks;
  }

  get state(): string {
    return this.#state;
  }

  /** `again` takes the place of the last call, so that a script which counts requests counts this one once. */
  async transform(input: Omit<RequestInput, "state">, again = false): Promise<RequestOutput> {
    if (!again) this.#beforeRequest = this.#state;
    const output = await this.#hooks.transformRequest({ ...input, state: this.#beforeRequest });
    this.#state = output.state;
    return output;
  }

  async extract(responses: WireResponse[]): Promise<ReadAnswer[]> {
    const { answers, state } = await this.#hooks.extractResponse({ responses, state: this.#state });
    this.#state = state;
    return answers;
  }
}

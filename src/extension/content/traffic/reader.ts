import {
  type AdapterHooks,
  type Answer,
  EMPTY_STATE,
  type RequestInput,
  type RequestOutput,
  type WireResponse,
} from "../../../core/adapter/wire.ts";

/** The two network hooks with this tab's adapter state. Calls must come one at a time. */
export class Reader {
  readonly #hooks: AdapterHooks;
  #state = EMPTY_STATE;

  constructor(hooks: AdapterHooks) {
    this.#hooks = hooks;
  }

  get state(): string {
    return this.#state;
  }

  async transform(input: Omit<RequestInput, "state">): Promise<RequestOutput> {
    const output = await this.#hooks.transformRequest({ ...input, state: this.#state });
    this.#state = output.state;
    return output;
  }

  async extract(responses: WireResponse[]): Promise<Answer[]> {
    const { answers, state } = await this.#hooks.extractResponse({ responses, state: this.#state });
    this.#state = state;
    return answers;
  }
}

import { type Notice, notice } from "../../i18n/notice.ts";
import { ServerFailure } from "../failure.ts";
import type { CallOptions, CallProgress, FormAnswer, FormRequest } from "../types.ts";

export interface OpenRequestOptions extends Partial<CallOptions> {
  /** How long the server may stay silent. */
  silenceMs: number;
  /** What to say when it did, if there is more to say than that. */
  timeoutNotice?: Notice;
}

/** One request in flight. Its clock restarts on progress, and stands still while the user fills in a form. */
export class OpenRequest {
  /** Aborts with a ServerFailure, or with the reason of the caller's signal. */
  readonly signal: AbortSignal;
  readonly #options: OpenRequestOptions;
  readonly #failed = new AbortController();
  readonly #over = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pauses = 0;
  #openForms = 0;

  constructor(options: OpenRequestOptions) {
    this.#options = options;
    this.signal = AbortSignal.any([this.#failed.signal, ...(options.signal ? [options.signal] : [])]);
    this.#restartClock();
  }

  /** Progress counts even when nobody watches, since it restarts the clock. Only a caller's request has any. */
  get takesProgress(): boolean {
    return this.#options.signal !== undefined;
  }

  get takesForms(): boolean {
    return this.#options.onForm !== undefined;
  }

  get showsForm(): boolean {
    return this.#openForms > 0;
  }

  progress({ progress, total, message }: CallProgress): void {
    this.#restartClock();
    this.#options.onProgress?.({ progress, total, message });
  }

  async pauseFor(work: Promise<unknown>): Promise<void> {
    this.#pauses++;
    this.#restartClock();
    await Promise.allSettled([work]);
    this.#pauses--;
    this.#restartClock();
  }

  /** With nobody to ask, or once the question is withdrawn, the answer is `cancel`. */
  ask(form: FormRequest, withdrawnByServer: AbortSignal = this.signal): Promise<FormAnswer> {
    const withdrawn = AbortSignal.any([this.signal, this.#over.signal, withdrawnByServer]);
    this.#openForms++;
    const answer = new Promise<FormAnswer>((resolve, reject) => {
      const cancel = (): void => resolve({ action: "cancel" });
      if (!this.#options.onForm || withdrawn.aborted) return cancel();
      withdrawn.addEventListener("abort", cancel);
      this.#options.onForm(form, withdrawn).then(resolve, reject);
    }).finally(() => this.#openForms--);
    void this.pauseFor(answer);
    return answer;
  }

  fail(failure: ServerFailure): void {
    if (!this.#over.signal.aborted) this.#failed.abort(failure);
  }

  finish(): void {
    this.#over.abort();
    this.#restartClock();
  }

  #restartClock(): void {
    clearTimeout(this.#timer);
    if (this.#pauses > 0 || this.#over.signal.aborted) return;
    const { silenceMs, timeoutNotice } = this.#options;
    this.#timer = setTimeout(() => {
      const failure = timeoutNotice
        ? new ServerFailure(timeoutNotice, { kind: "limit" })
        : silentFor(silenceMs);
      this.fail(failure);
    }, silenceMs);
  }
}

export function silentFor(milliseconds: number): ServerFailure {
  return new ServerFailure(notice("serverSilent", milliseconds / 1000), { kind: "lost" });
}

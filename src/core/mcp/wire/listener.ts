import { ServerFailure } from "../failure.ts";
import type { StreamHolder } from "./stream-budget.ts";

/** Some servers send a stream's headers only with its first event, so a call waits no longer for them. */
const MAX_OPENING_WAIT_MS = 300;

interface ListenerDeps {
  open(signal: AbortSignal): Promise<{ closed: Promise<unknown> }>;
  tryClaim(stream: StreamHolder["stream"]): boolean;
  /** Changes may have gone unheard from here on, and the server may be gone. */
  onClosed(): void;
}

/** The optional stream on which a Streamable HTTP server announces changes. It is opened again on use. */
export class Listener {
  readonly #deps: ListenerDeps;
  #stream: AbortController | undefined;
  #offered = true;

  constructor(deps: ListenerDeps) {
    this.#deps = deps;
  }

  async ensure(): Promise<void> {
    if (!this.#offered || this.#stream?.signal.aborted === false) return;
    const stream = new AbortController();
    if (!this.#deps.tryClaim(stream)) return;
    this.#stream = stream;
    await new Promise<void>((opened) => {
      const timer = setTimeout(opened, MAX_OPENING_WAIT_MS);
      void this.#listen(stream, () => {
        clearTimeout(timer);
        opened();
      });
    });
  }

  close(): void {
    this.#offered = false;
    this.#stream?.abort();
  }

  async #listen(stream: AbortController, settled: () => void): Promise<void> {
    try {
      const { closed } = await this.#deps.open(stream.signal);
      settled();
      await closed;
      this.#deps.onClosed();
    } catch (error) {
      if (!stream.signal.aborted && !isPassing(error)) this.#offered = false;
    }
    stream.abort();
    settled();
  }
}

/** 409: the server has not yet noticed that an earlier stream of the session was closed. */
function isPassing(error: unknown): boolean {
  if (!(error instanceof ServerFailure)) return false;
  return error.facts.kind === "unreachable" || error.facts.status === 409;
}

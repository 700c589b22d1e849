import { nextTask } from "../../core/lib/next-task.ts";
import { isPending } from "./bodies.ts";
import { type Bytes, pageStream, type Tap } from "./page-stream.ts";
import type { Witness } from "./witness.ts";

const CONSUMERS = ["arrayBuffer", "blob", "bytes", "clone", "formData", "json", "text"];

/**
 * A clone and the page's own stream carry the same bytes, and whichever is ahead passes them on. In Firefox the
 * clone can lag, and a page that aborts on its last chunk would take the rest of the clone with it.
 */
function tapsOn(witness: Witness, signal: AbortSignal | null | undefined): () => Tap {
  let passed = 0;
  return () => {
    let read = 0;
    return {
      chunk(bytes): boolean {
        const known = passed - read;
        read += bytes.length;
        if (read <= passed) return true;
        passed = read;
        return witness.push(known > 0 ? bytes.subarray(known) : bytes);
      },
      ended: () => witness.close("complete"),
      failed: () => (signal?.aborted ? witness.abandon() : witness.close("broken")),
    };
  };
}

async function pump(reader: ReadableStreamDefaultReader<Bytes>, tap: Tap): Promise<void> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (!tap.chunk(next.value)) return void reader.cancel().catch(() => undefined);
    }
    tap.ended();
  } catch {
    tap.failed();
  }
}

function beforeConsuming(response: Response, action: () => void): void {
  for (const name of CONSUMERS.filter((name) => name in response)) {
    const value = new Proxy(Reflect.get(response, name), {
      apply(method, self, args): unknown {
        action();
        return Reflect.apply(method, self, args);
      },
    });
    Object.defineProperty(response, name, { configurable: true, writable: true, value });
  }
}

/**
 * Follows a response as it arrives. A clone doubles the work for each chunk, so one is made only if the page does
 * not stream the body at once. `witness` is a promise for a stream that opened before we knew whether it is watched.
 */
export function copyResponse(
  response: Response,
  witness: Witness | Promise<Witness | null>,
  signal: AbortSignal | null | undefined,
): void {
  const open = (known: Witness | null): Witness | null =>
    known?.open(response.status, response.headers) ? known : null;
  const atOnce = isPending(witness) ? null : open(witness);
  if (!atOnce && !isPending(witness)) return;
  const ready = isPending(witness) ? witness.then(open) : Promise.resolve(atOnce);
  if (!response.body) return void ready.then((known) => known?.close("complete"));

  const newTap = atOnce && tapsOn(atOnce, signal);
  let followed = false;
  let clone: ReadableStreamDefaultReader<Bytes> | undefined;
  const cancelClone = (reason?: unknown): void => void clone?.cancel(reason).catch(() => undefined);

  function readClone(): void {
    if (followed) return;
    followed = true;
    try {
      clone = Response.prototype.clone.call(response).body?.getReader();
    } catch {
      // The page has used the body up by a way that we do not see.
    }
    void ready.then((known) => {
      if (!known) return cancelClone();
      return clone ? pump(clone, (newTap ?? tapsOn(known, signal))()) : known.close("broken");
    });
  }
  if (atOnce) {
    beforeConsuming(response, readClone);
    void nextTask().then(readClone);
  } else readClone();

  let body: ReadableStream<Bytes> | undefined;
  const get = (): ReadableStream<Bytes> => {
    body ??= pageStream(response, {
      started(): Tap | undefined {
        followed = true;
        return newTap?.();
      },
      cancelled(reason): void {
        followed = true;
        void ready.then((known) => known?.abandon());
        cancelClone(reason);
      },
    });
    return body;
  };
  Object.defineProperty(response, "body", { configurable: true, get });
}

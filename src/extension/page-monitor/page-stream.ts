import { nextTask } from "../../core/lib/next-task.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Tap {
  /** The bytes are only lent for the call. False once no more is wanted. */
  chunk(bytes: Bytes): boolean;
  ended(): void;
  failed(): void;
}

interface Follower {
  started(): Tap | undefined;
  /** A cloned stream stays open until both halves are cancelled, which would break a site's Stop. */
  cancelled(reason: unknown): void;
}

/** Stands in for a response's `body`. From the page's first read on, it passes each chunk through as it arrives. */
export function pageStream(response: Response, follower: Follower): ReadableStream<Bytes> {
  // Taken late, so that `text()` and `clone()` still work after a mere look at `body`.
  let reader: ReadableStreamDefaultReader<Bytes> | undefined;
  let cancelled = false;
  const native = (): ReadableStreamDefaultReader<Bytes> => {
    reader ??= (Reflect.get(Response.prototype, "body", response) as ReadableStream<Bytes>).getReader();
    return reader;
  };

  return new ReadableStream({
    type: "bytes",
    // It runs once, to the end: a page may stop reading at its own end mark, and we still need the end.
    async pull(controller): Promise<void> {
      const tap = follower.started();
      try {
        for (let next = await native().read(); !next.done && !cancelled; next = await native().read()) {
          tap?.chunk(next.value);
          controller.enqueue(next.value);
        }
      } catch (error) {
        tap?.failed();
        throw error;
      }
      if (cancelled) return;
      tap?.ended();
      // The browser's own stream ends a task after its last chunk, and pages count on having drawn it by then.
      await nextTask();
      if (cancelled) return;
      controller.close();
      controller.byobRequest?.respond(0);
    },
    cancel(reason): Promise<void> {
      cancelled = true;
      follower.cancelled(reason);
      return native().cancel(reason);
    },
  });
}

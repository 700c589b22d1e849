export interface WorkerChannel {
  post(message: unknown): void;
  terminate(): void;
}

export interface WorkerEvents {
  message(message: unknown): void;
  lost(reason: string): void;
}

/**
 * Starts web-worker.ts and posts it `{ wasm: ArrayBuffer }` before anything else. With a MessagePort as `line`,
 * all further messages take that, so that the Worker's owner need not pass each one on.
 */
export type SpawnWorker = (on: WorkerEvents) => WorkerChannel;

export interface WorkerChannel {
  post(message: unknown): void;
  terminate(): void;
}

export interface WorkerEvents {
  message(message: unknown): void;
  lost(reason: string): void;
}

/** Starts web-worker.ts and posts it `{ wasm: ArrayBuffer }` before anything else. */
export type SpawnWorker = (on: WorkerEvents) => WorkerChannel;

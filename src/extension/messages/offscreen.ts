// In Chrome each sandbox Worker is reached through a MessagePort, which the background hands to the offscreen
// document, and that to its sandbox frame. Runtime ports would not do: a document that listens for them also
// holds every tab's run port open, and the tab would never learn that the background had stopped.
import * as z from "zod/mini";

/** A runtime port from the offscreen document that carries nothing. Each end learns from it that the other is gone. */
export const LIFELINE_PORT = "sandbox-lifeline";

/** Worker to background. `message` is checked by the sandbox's own schema. The other way, null ends the Worker. */
export const fromWorkerSchema = z.union([z.object({ lost: z.string() }), z.object({ message: z.unknown() })]);
export type FromWorker = z.infer<typeof fromWorkerSchema>;

/** Offscreen document to frame, with the MessagePort. */
export const workerKitSchema = z.object({ source: z.string(), wasm: z.instanceof(ArrayBuffer) });
export type WorkerKit = z.infer<typeof workerKitSchema>;

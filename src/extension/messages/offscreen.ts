// For each sandbox Worker, Chrome's background hands two MessagePorts to the offscreen document, and that to its
// sandbox frame. The first goes on to the Worker. The second stays, to end a Worker that no longer listens.
// Runtime ports would not do: a document that listens for them also holds every tab's run port open, and the
// tab would never learn that the background had stopped.
import * as z from "zod/mini";

/** A runtime port from the offscreen document that carries nothing. Each end learns from it that the other is gone. */
export const LIFELINE_PORT = "sandbox-lifeline";

/** Frame to background, on the second port. The other way, any message ends the Worker. */
export const workerLostSchema = z.object({ lost: z.string() });
export type WorkerLost = z.infer<typeof workerLostSchema>;

/** Offscreen document to frame, with the two ports. */
export const workerKitSchema = z.object({ source: z.string(), wasm: z.instanceof(ArrayBuffer) });
export type WorkerKit = z.infer<typeof workerKitSchema>;

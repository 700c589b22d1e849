// What the page monitor reports of the traffic, live or in a recording.
import * as z from "zod/mini";
import { requestSchema, responseSchema } from "./wire.ts";

/** `cut`: the page let go of the stream while it was silent. `dropped`: it did so right after a chunk. */
export const closingSchema = z.enum(["complete", "dropped", "cut", "broken", "too-large"]);
export type Closing = z.infer<typeof closingSchema>;

export const fromMonitorSchema = z.discriminatedUnion("type", [
  // The runtime takes this event to have the request held until its `release`.
  z.object({ type: z.literal("request"), id: z.string(), request: requestSchema, rewritable: z.boolean() }),
  z.object({ type: z.literal("opened"), id: z.string(), contentType: z.string() }),
  z.object({ type: z.literal("chunk"), id: z.string(), response: responseSchema }),
  z.object({
    type: z.literal("closed"),
    id: z.string(),
    response: responseSchema,
    closing: closingSchema,
  }),
]);
export type FromMonitor = z.infer<typeof fromMonitorSchema>;

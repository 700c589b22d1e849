// What a tab hands to the background after a recorded turn. Nothing in it is scrubbed yet.
import * as z from "zod/mini";
import { fromMonitorSchema } from "../monitored.ts";
import { snapshotSchema } from "../wire.ts";

export const sendKeySchema = z.enum(["Enter", "Ctrl+Enter", "Meta+Enter"]);

export const recordingSchema = z.object({
  url: z.string(),
  startUrl: z.string(),
  adapter: z.nullable(z.string()),
  /** What was in the composer when Send was pressed. */
  message: z.string(),
  /** The adapter's state at that moment, as JSON. */
  state: z.string(),
  /** `watched`: the adapter's own rules asked for it. */
  events: z.array(z.object({ watched: z.boolean(), event: fromMonitorSchema })),
  bubbles: snapshotSchema,
  composer: snapshotSchema,
  sendKey: z.nullable(sendKeySchema),
  busy: z.array(snapshotSchema),
  idle: snapshotSchema,
  /** The page's cookies and storage, by name, so that their values can be found wherever else they appear. */
  stored: z.array(z.tuple([z.string(), z.string()])),
});
export type Recording = z.infer<typeof recordingSchema>;

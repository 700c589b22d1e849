import * as z from "zod/mini";
import type { TextSection } from "../protocol/sections.ts";

/** Host to guest, as the argument of `__run`. */
export interface GuestInput {
  /** The body of an async function. */
  body: string;
  sections: TextSection[];
  state: string;
  /** Tool aliases by server alias. */
  tools: [string, string[]][];
}

/** Guest to host, through `__host`. The reply is JSON. */
export const guestRequestSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("call"), server: z.string(), tool: z.string(), args: z.unknown() }),
  z.object({ type: z.literal("listResources"), server: z.string() }),
  z.object({ type: z.literal("readResource"), server: z.string(), uri: z.string() }),
  z.object({ type: z.literal("describe"), ref: z.string() }),
  z.object({ type: z.literal("search"), words: z.string() }),
  z.object({ type: z.literal("result"), id: z.string() }),
  z.object({ type: z.literal("sleep"), ms: z.number() }),
  z.object({ type: z.literal("valuePiece"), text: z.string() }),
  z.object({
    type: z.literal("filePiece"),
    index: z.number(),
    name: z.string(),
    mimeType: z.string(),
    data: z.string(),
  }),
  z.object({ type: z.literal("log"), line: z.string() }),
]);
export type GuestRequest = z.infer<typeof guestRequestSchema>;

const thrownSchema = z.object({ name: z.string(), message: z.string(), stack: z.string() });
export type Thrown = z.infer<typeof thrownSchema>;

/** Guest to host, as the value of `__run`. */
export const guestReportSchema = z.object({
  /** The last piece of it, if it was long. */
  value: z.optional(z.string()),
  thrown: z.optional(thrownSchema),
  /** Those that were not sent as requests. */
  logs: z.array(z.string()),
  state: z.optional(z.string()),
  stateProblem: z.optional(z.string()),
});
export type GuestReport = z.infer<typeof guestReportSchema>;

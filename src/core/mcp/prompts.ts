import * as z from "zod";
import { jsonObjectSchema } from "./tool-list.ts";
import type { JsonObject, Prompt, PromptMessage } from "./types.ts";

/** Keeps the entries that fit, so that one malformed entry does not hide the others. */
function listOf<Entry>(schema: z.ZodType<Entry>): z.ZodType<Entry[]> {
  return z
    .array(z.unknown())
    .catch([])
    .transform((entries) => entries.flatMap((entry) => schema.safeParse(entry).data ?? []));
}

const named = {
  name: z.string().min(1),
  title: z.string().optional().catch(undefined),
  description: z.string().catch(""),
};

const promptsSchema = listOf(
  z.object({ ...named, arguments: listOf(z.object({ ...named, required: z.boolean().catch(false) })) }),
);

const partSchema = z.union([jsonObjectSchema, z.string().transform((text) => ({ type: "text", text }))]);

const messagesSchema = listOf(
  z.object({
    role: z.enum(["user", "assistant"]).catch("user"),
    content: z.union([z.array(partSchema), partSchema.transform((part) => [part])]),
  }),
);

export function readPromptList(entries: unknown[]): Prompt[] {
  return promptsSchema.parse(entries);
}

export function readPromptMessages({ messages }: JsonObject): PromptMessage[] {
  return messagesSchema.parse(messages);
}

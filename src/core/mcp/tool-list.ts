import * as z from "zod";
import { toolAliases } from "./alias.ts";
import type { Tool } from "./types.ts";

export const jsonObjectSchema = z.record(z.string(), z.unknown());

/** A name is all that a call needs, so any other part that is malformed is done without. */
const listedToolSchema = z.object({
  name: z.string().min(1),
  title: z.string().optional().catch(undefined),
  description: z.string().optional().catch(undefined),
  inputSchema: jsonObjectSchema.catch(() => ({ type: "object" })),
  outputSchema: jsonObjectSchema.optional().catch(undefined),
  annotations: jsonObjectSchema.catch(() => ({})),
  _meta: jsonObjectSchema.optional().catch(undefined),
});

export function readToolList(entries: unknown[], previous: Tool[]): Tool[] {
  const byName = new Map<string, z.infer<typeof listedToolSchema>>();
  for (const entry of entries) {
    const tool = listedToolSchema.safeParse(entry).data;
    if (tool && !byName.has(tool.name)) byName.set(tool.name, tool);
  }
  const aliases = toolAliases(byName.keys(), new Map(previous.map(({ name, alias }) => [name, alias])));
  return [...byName.values()].map(
    ({ name, title, description, inputSchema, outputSchema, annotations, _meta }) => ({
      name,
      alias: aliases.get(name) ?? name,
      description: description ?? title ?? "",
      inputSchema,
      ...(outputSchema && { outputSchema }),
      readOnly: annotations.readOnlyHint === true,
      ...(annotations.openWorldHint === true && { openWorld: true }),
      ...(_meta && { meta: _meta }),
    }),
  );
}

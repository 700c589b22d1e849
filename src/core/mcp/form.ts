import * as z from "zod/mini";
import type { FormRequest } from "./types.ts";

const titled = z.optional(z.array(z.object({ const: z.string(), title: z.optional(z.string()) })));
const choices = {
  enum: z.optional(z.array(z.string())),
  enumNames: z.optional(z.array(z.string())),
  oneOf: titled,
  anyOf: titled,
};
const text = z.optional(z.string());
const limit = z.optional(z.number());

const fieldSchema = z.object({
  ...choices,
  type: text,
  title: text,
  description: text,
  format: text,
  minimum: limit,
  maximum: limit,
  minLength: limit,
  maxLength: limit,
  default: z.optional(z.unknown()),
  items: z.optional(z.object(choices)),
});
export type Field = z.infer<typeof fieldSchema>;

const formSchema = z.object({
  properties: z.catch(z.record(z.string(), z.catch(fieldSchema, {})), {}),
  required: z.catch(z.array(z.string()), []),
});

export type Form = z.infer<typeof formSchema> & { message: string };

/** A field that cannot be understood becomes a plain text field. */
export function readForm({ message, requestedSchema }: FormRequest): Form {
  return { message, ...z.parse(formSchema, requestedSchema) };
}

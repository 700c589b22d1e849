import * as z from "zod/mini";

const requestSchema = z.object({
  kind: z.enum(["date", "number", "bigint", "text"]),
  method: z.enum(["toLocaleString", "toLocaleDateString", "toLocaleTimeString", "localeCompare"]),
  values: z.array(z.string()),
  locales: z.optional(z.union([z.string(), z.array(z.string())])),
  options: z.optional(z.record(z.string(), z.unknown())),
});

/** Answers the guest's `toLocale…` methods and `localeCompare` from the Worker's own tables. */
export function localize(json: string): string {
  const request = requestSchema.safeParse(JSON.parse(json)).data;
  if (!request)
    throw new TypeError("The locale must be a string or a list of them, and the options an object.");
  const { kind, method, values, locales, options } = request;
  const [value = "", other = ""] = values;
  if (method === "localeCompare") return String(value.localeCompare(other, locales, options));
  if (kind === "date") return new Date(Number(value))[method](locales, options);
  if (kind === "bigint") return BigInt(value).toLocaleString(locales, options);
  return Number(value).toLocaleString(locales, options);
}

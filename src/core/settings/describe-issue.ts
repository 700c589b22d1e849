import type * as z from "zod";

/** Where the first problem is, as a path such as `servers[2].url`. */
export function issuePath(error: z.ZodError): string {
  const steps = (error.issues[0]?.path ?? []).map((step) =>
    typeof step === "number" ? `[${step}]` : `.${String(step)}`,
  );
  return steps.join("").replace(/^\./, "") || "/";
}

export function issueText(error: z.ZodError): string {
  return error.issues[0]?.message ?? error.message;
}

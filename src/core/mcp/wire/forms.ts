import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { isRecord } from "../../lib/own.ts";
import { ServerFailure } from "../failure.ts";
import type { FormAnswer, FormRequest, JsonObject } from "../types.ts";
import type { OpenRequest } from "./open-request.ts";

const formSchema = z.object({
  method: z.literal("elicitation/create"),
  params: z.object({ message: z.string(), requestedSchema: z.record(z.string(), z.unknown()) }),
});
const fieldDefaultSchema = z.object({
  default: z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]),
});

function withDefaults({ requestedSchema: { properties } }: FormRequest, answer: FormAnswer): FormAnswer {
  if (answer.action !== "accept" || !isRecord(properties)) return answer;
  const defaults = Object.entries(properties).flatMap(([name, field]) => {
    const parsed = fieldDefaultSchema.safeParse(field);
    return parsed.success ? [[name, parsed.data.default] as const] : [];
  });
  return { action: "accept", content: { ...Object.fromEntries(defaults), ...answer.content } };
}

/** Puts a server's request for input to the user. Forms are the only kind that we declare. */
export async function answerForm(
  request: unknown,
  openRequest: OpenRequest,
  withdrawn?: AbortSignal,
): Promise<FormAnswer> {
  const form = formSchema.safeParse(request).data?.params;
  if (!form) throw new ServerFailure(notice("serverUnsupportedInput"), { kind: "answered" });
  return withDefaults(form, await openRequest.ask(form, withdrawn));
}

/** From 2026-07-28 on, a server asks by returning its questions, and the request is sent again. */
export async function answerForms(requests: JsonObject, openRequest: OpenRequest): Promise<JsonObject> {
  const answers: [string, FormAnswer][] = [];
  for (const [key, request] of Object.entries(requests)) {
    answers.push([key, await answerForm(request, openRequest)]);
  }
  return Object.fromEntries(answers);
}

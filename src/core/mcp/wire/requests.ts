import { METHOD_NOT_FOUND } from "@modelcontextprotocol/client";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import { ServerFailure, toFailure } from "../failure.ts";
import type { JsonObject } from "../types.ts";
import { answerForms } from "./forms.ts";
import { OpenRequest, type OpenRequestOptions } from "./open-request.ts";
import type { Session } from "./session.ts";

const MAX_PAGES = 1000;
const MAX_INPUT_ROUNDS = 25;
/** A server that returns only its state is asking to be polled. */
const POLL_DELAY_MS = 250;

const inputRequiredSchema = z.object({
  resultType: z.literal("input_required"),
  inputRequests: z.record(z.string(), z.unknown()).default({}),
  requestState: z.string().optional(),
});

/** One request, with as many rounds of forms as the server asks for. */
export async function request(
  session: Session,
  method: string,
  params: JsonObject,
  options: OpenRequestOptions & { headers?: Record<string, string> },
): Promise<JsonObject> {
  const openRequest = new OpenRequest(options);
  let rounds = 0;
  let continuation: JsonObject | undefined;
  try {
    while (rounds <= MAX_INPUT_ROUNDS) {
      const result = await session.send(method, { ...params, ...continuation }, openRequest, options.headers);
      const pending = inputRequiredSchema.safeParse(result).data;
      if (!pending) return result;
      const { inputRequests, requestState } = pending;
      if (Object.keys(inputRequests).length === 0) {
        continuation = { requestState };
        await new Promise((resolve) => setTimeout(resolve, POLL_DELAY_MS));
      } else {
        continuation = { requestState, inputResponses: await answerForms(inputRequests, openRequest) };
        rounds++;
      }
    }
    throw new ServerFailure(notice("serverTooManyForms", MAX_INPUT_ROUNDS), { kind: "limit" });
  } catch (error) {
    // An earlier round may have had effects, so a refusal now must not lead to starting over.
    const refusedLate = continuation && error instanceof ServerFailure && error.facts.kind === "refused";
    throw refusedLate ? new ServerFailure(error.notice, { ...error.facts, kind: "lost" }) : error;
  } finally {
    openRequest.finish();
  }
}

/** Every entry of a paged list. A server without the method has an empty one. */
export async function listAll(
  session: Session,
  method: string,
  key: string,
  options: OpenRequestOptions,
): Promise<unknown[]> {
  const pages: unknown[][] = [];
  const cursors = new Set<string>();
  let params: JsonObject = {};
  while (pages.length < MAX_PAGES) {
    const { [key]: entries, nextCursor } = await request(session, method, params, options).catch(
      (error: unknown): JsonObject => {
        if (pages.length === 0 && toFailure(error).facts.status === METHOD_NOT_FOUND) return {};
        throw error;
      },
    );
    pages.push(Array.isArray(entries) ? entries : []);
    if (typeof nextCursor !== "string" || nextCursor === "" || cursors.has(nextCursor)) return pages.flat();
    cursors.add(nextCursor);
    params = { cursor: nextCursor };
  }
  throw new ServerFailure(notice("serverEndlessList", MAX_PAGES), { kind: "limit" });
}

import * as z from "zod";
import type { ServerFailure } from "../failure.ts";
import type { FormAnswer } from "../types.ts";
import { answerForm } from "./forms.ts";
import type { OpenRequest } from "./open-request.ts";

const formIdSchema = z.object({
  method: z.literal("elicitation/create"),
  id: z.union([z.string(), z.number()]),
});

/**
 * The requests in flight on one session. Before 2026-07-28 a form does not name the call that it belongs
 * to, so it is matched by the response stream that it came on: it must not show in another tab.
 */
export class OpenRequests {
  readonly #byTag = new Map<string, OpenRequest>();
  readonly #formOwners = new Map<string | number, OpenRequest>();
  #nextTag = 0;

  get size(): number {
    return this.#byTag.size;
  }

  /** Returns the tag by which the transport finds the request again. */
  add(openRequest: OpenRequest): string {
    const tag = String(this.#nextTag++);
    this.#byTag.set(tag, openRequest);
    return tag;
  }

  get(tag: string | null | undefined): OpenRequest | undefined {
    return this.#byTag.get(tag ?? "");
  }

  delete(tag: string): void {
    this.#byTag.delete(tag);
  }

  /** For a failure on a stream that all share. With several in flight, whose it was is not known. */
  failOnly(failure: ServerFailure): void {
    const [only, ...others] = this.#byTag.values();
    if (others.length === 0) only?.fail(failure);
  }

  noteEvent(data: string, openRequest: OpenRequest): void {
    if (!data.includes("elicitation")) return;
    try {
      this.#formOwners.set(formIdSchema.parse(JSON.parse(data)).id, openRequest);
    } catch {
      // Another message that happens to hold the word.
    }
  }

  async answer(id: string | number, request: unknown, withdrawn: AbortSignal): Promise<FormAnswer> {
    const owner = this.#formOwners.get(id);
    this.#formOwners.delete(id);
    if (owner) return answerForm(request, owner, withdrawn);

    // On a shared stream any call may be the one that waits. Servers tend to ask as a call begins.
    const calls = [...this.#byTag.values()].filter((openRequest) => openRequest.takesForms);
    const likeliest = calls.findLast((openRequest) => !openRequest.showsForm) ?? calls.at(-1);
    if (!likeliest) return { action: "cancel" };
    const answer = answerForm(request, likeliest, withdrawn);
    for (const openRequest of calls) void openRequest.pauseFor(answer);
    return answer;
  }
}

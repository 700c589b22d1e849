import { findMarkers } from "../../core/protocol/markers.ts";
import { defuse } from "../../core/protocol/write.ts";
import type { Pause } from "../../core/turn/state.ts";
import { t } from "../widgets/strings.ts";
import { ask } from "./background.ts";
import type { Courier } from "./composer/courier.ts";

/** Moves a long conversation to a new one: asks the model for a summary, and leaves it in the new composer. */
export class HandOver {
  #sending: AbortController | null = null;
  #awaitingSummary = false;

  async begin(courier: Pick<Courier, "deliver">): Promise<void> {
    const sending = new AbortController();
    this.#sending = sending;
    const text = t("pageHandOverPrompt");
    await courier.deliver({ text, resultId: null, send: true, setDraftAside: true, signal: sending.signal });
    this.#sending = null;
  }

  /** Any message but our request for the summary calls the move off. */
  sent(): void {
    this.#awaitingSummary = this.#sending !== null;
    this.#sending?.abort();
    this.#sending = null;
  }

  cancel(): void {
    this.#sending?.abort();
    this.#awaitingSummary = false;
  }

  async answered(summary: string, ending: "finished" | Pause, newChatPath = "/"): Promise<void> {
    const wanted = this.#awaitingSummary && ending === "finished" && summary.trim() !== "";
    this.#awaitingSummary = false;
    if (!wanted || findMarkers(summary).some(({ edge }) => edge === "begin")) return;
    await ask("leaveDraft", `${t("pageHandOverLead")}\n\n${defuse(summary.trim())}`);
    const target = new URL(newChatPath, location.origin);
    const sameDocument = target.pathname === location.pathname && target.hash !== "";
    location.assign(target);
    if (sameDocument) location.reload();
  }
}

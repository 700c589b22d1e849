import type { AnswerClaim } from "../messages/tab-commands.ts";
import type { Tab } from "./tab.ts";
import type { TabMemory } from "./tab-memory.ts";

const KEPT_CLAIMS = 50;

/** A site may stream every answer of an account to each of its windows. Only one of them may run it. */
export class AnswerClaims {
  #claims: { key: string; tabId: number; at: number }[] = [];
  readonly #memory: TabMemory;

  constructor(memory: TabMemory) {
    this.#memory = memory;
  }

  claim(tab: Tab, { late, conversation, digest }: AnswerClaim): boolean {
    const { spokeAt } = this.#memory.read(tab);
    // This tab's own answer seemed over, and another tab has asked for one since.
    if (late && this.#memory.besides(tab).some((other) => other.spokeAt > spokeAt)) return false;
    const key = `${tab.host} ${conversation} ${digest}`;
    if (this.#claims.some((other) => other.key === key && other.tabId !== tab.id && other.at > spokeAt))
      return false;
    this.#claims = [...this.#claims, { key, tabId: tab.id, at: Date.now() }].slice(-KEPT_CLAIMS);
    return true;
  }
}

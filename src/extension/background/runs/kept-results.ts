import { withFileNotes } from "../../../core/attachments/fates.ts";
import type { Attachment } from "../../../core/code-mode/types.ts";
import type { KeptResult } from "../../messages/tab.ts";
import { openSplitStore } from "../private-store.ts";
import type { Tab } from "../tab.ts";
import type { RunEnding, TabMemory } from "../tab-memory.ts";

const RESULTS_PER_TAB = 5;
const SETTLED_PER_TAB = 50;

type EndedResult = KeptResult & { ending?: RunEnding };

/** Results that have not reached the chat, so that a reload does not lose them. */
export class KeptResults {
  readonly #memory: TabMemory;
  /** By result. They are too large for the tab's memory. */
  readonly #files = openSplitStore<Attachment[]>("result-files", { entries: 10, characters: 60_000_000 });

  constructor(memory: TabMemory) {
    this.#memory = memory;
  }

  async keep(tab: Tab, { files = [], ...result }: EndedResult): Promise<void> {
    const others = this.#memory.read(tab).results.filter(({ id }) => id !== result.id);
    const results = [...others, { ...result, fileNames: files.map(({ name }) => name) }].slice(
      -RESULTS_PER_TAB,
    );
    await Promise.all([
      this.#memory.write(tab, { results }),
      files.length > 0 && this.#files.for(tab).set(result.id, files),
    ]);
  }

  all(tab: Tab): Promise<EndedResult[]> {
    return Promise.all(
      this.#memory.read(tab).results.map(async ({ fileNames, ...result }) => {
        const files = fileNames.length > 0 ? await this.#files.for(tab).get(result.id) : [];
        const lost = fileNames.map((name) => ({ name, fate: "left-behind" as const }));
        return files ? { ...result, files } : { ...result, text: withFileNotes(result.text, lost) };
      }),
    );
  }

  /** What the model may quote. An answer can be read before its message is known to have arrived. */
  quotable(tab: Tab): string {
    const { results, lastSettled } = this.#memory.read(tab);
    return [lastSettled, ...results].map((result) => result?.text).join("");
  }

  /** It has arrived, or was discarded. */
  async settle(tab: Tab, resultId: string): Promise<void> {
    const { results, settled, lastSettled } = this.#memory.read(tab);
    const result = results.find(({ id }) => id === resultId);
    await this.#memory.write(tab, {
      results: results.filter((other) => other !== result),
      settled: [...settled, resultId].slice(-SETTLED_PER_TAB),
      lastSettled: result ?? lastSettled,
    });
    if (result && lastSettled?.fileNames.length) await this.#files.for(tab).set(lastSettled.id, []);
  }

  /** The site has refused the message that carried it. */
  async unsettle(tab: Tab, resultId: string): Promise<void> {
    const { results, settled, lastSettled } = this.#memory.read(tab);
    if (lastSettled?.id !== resultId) return;
    await this.#memory.write(tab, {
      results: [...results, lastSettled].slice(-RESULTS_PER_TAB),
      settled: settled.filter((id) => id !== resultId),
      lastSettled: null,
    });
  }

  async clear(): Promise<void> {
    await Promise.all([
      this.#files.clear(),
      this.#memory.writeAll({ results: [], conversations: [], lastSettled: null }),
    ]);
  }
}

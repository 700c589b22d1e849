// `npm run bench [name…]` runs the measures whose titles hold one of the names, or all of them.
import { readFileSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { buildContractScript } from "../scripts/build/contract-script.ts";
import { packagePath } from "../src/companion/cli/package-root.ts";
import { buildInstructions } from "../src/core/instructions/build.ts";
import { readCatalogue } from "../tests/support/manifest.ts";
import { fillFigures } from "./fill.ts";
import {
  longestTaskMs,
  median,
  memory,
  otherRequestMs,
  slowStepMs,
  stepMs,
  streamingCpuMs,
} from "./measures.ts";
import { startSite } from "./site.ts";
import { type Subject, startSubject } from "./subject.ts";
import { measureWorkspace } from "./workspace.ts";

const ROUNDS = 5;

const site = await startSite();
const none = await startSubject(site, null);
const plain = await startSubject(site, readFileSync(packagePath("bench", "plain-adapter.txt"), "utf8"));
const { script } = buildContractScript(packagePath("sites", "openai-compatible", "adapter.ts"));
// Like most chat sites, this page sends only the newest message. The template expects the whole history.
const sendingNewest = script.replace("resendsHistory: true", "resendsHistory: false");
const bundled = await startSubject(site, sendingNewest);
const resending = await startSubject(site, script);
const NAMES = new Map([
  [none, "without"],
  [plain, "plain"],
  [bundled, "bundled"],
  [resending, "resending"],
]);

/** The subjects take turns, so that a drift of the machine reaches all alike. */
async function compare(
  measure: (subject: Subject) => Promise<number>,
  subjects = [none, plain, bundled],
): Promise<string> {
  const samples = subjects.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, subject] of subjects.entries()) samples[index]?.push(await measure(subject));
  }
  const medians = samples.map(median);
  const floor = medians[subjects.indexOf(none)];
  const shown = subjects.map((subject, index) => {
    const ms = medians[index] ?? Number.NaN;
    const ratio = floor && subject !== none ? ` (${(ms / floor).toFixed(2)}x)` : "";
    return `${NAMES.get(subject)} ${ms.toFixed(1)} ms${ratio}`;
  });
  return shown.join("; ");
}

const step = (turns: number): Promise<string> =>
  compare((subject) => stepMs(subject, site, turns), [...NAMES.keys()]);

/** The instructions for a catalogue of real tools, if its folder is given. */
function tokens(): string {
  const folder = process.env.CHAT_PLUS_SHARED;
  if (!folder) return "skipped without CHAT_PLUS_SHARED";
  return String(countTokens(buildInstructions({ preset: "", manifest: readCatalogue(folder) }).text));
}

const kilobytes = (name: string): string =>
  `${name} ${(statSync(packagePath("dist", "chrome", name)).size / 1000).toFixed(0)} KB`;

const MEASURES: Record<string, () => Promise<string> | string> = {
  tokens,
  "cpu, 1,500 chunks": () => compare((subject) => streamingCpuMs(subject, 1500, 5)),
  "cpu, 15,000 chunks": () => compare((subject) => streamingCpuMs(subject, 15_000, 1)),
  "step, 20 turns": () => step(20),
  "step, 200 turns": () => step(200),
  "step, 2,000 turns": () => step(2000),
  async "after a long answer"(): Promise<string> {
    const subject = await startSubject(site, sendingNewest, true);
    const { warm, slow } = await slowStepMs(subject, site).finally(() => subject.browser.close());
    return `warm step ${warm.toFixed(1)} ms; after 65 s ${slow.toFixed(1)} ms (${(slow / warm).toFixed(2)}x)`;
  },
  "unwatched request": () => compare(otherRequestMs),
  "longest task, 200 cards": () => compare((subject) => longestTaskMs(subject, site), [plain, bundled]),
  "fill, 100,000 characters": () => fillFigures(site),
  workspace: measureWorkspace,
  "script size": () => ["page-monitor.js", "runtime.js"].map(kilobytes).join("; "),
  async memory(): Promise<string> {
    const { heapsMb, sandboxKept } = await memory(plain);
    const heaps = heapsMb.map((megabytes) => megabytes.toFixed(1)).join(", ");
    return `background heap ${heaps} MB; sandbox ${sandboxKept ? "kept" : "released"} when idle`;
  },
};

try {
  console.log(`${await none.browser.version()}, ${cpus().length} × ${cpus()[0]?.model}`);
  const names = process.argv.slice(2);
  for (const [title, measure] of Object.entries(MEASURES)) {
    if (names.length === 0 || names.some((name) => title.includes(name)))
      console.log(`${title}: ${await measure()}`);
  }
} finally {
  await Promise.all([...NAMES.keys()].map(({ browser }) => browser.close()));
  site.close();
}

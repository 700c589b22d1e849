import { type Finding, failureOf, HOOKS } from "../../../core/adapter/check/findings.ts";
import { readSample } from "../../../core/adapter/sample/format.ts";
import { readHar } from "../../../core/adapter/sample/har.ts";
import { loneResponses } from "../../../core/adapter/sample/lone.ts";
import type { Reading } from "../../../core/adapter/sample/reading.ts";
import { replayAny, replayTraffic } from "../../../core/adapter/sample/replay.ts";
import { MAX_RESPONSE_BYTES } from "../../../core/adapter/watch.ts";
import type { LoadedAdapter } from "../../../core/adapter/wire.ts";
import { translate } from "../../../core/i18n/catalogues.ts";
import { readArchive, readAs, readScript } from "./files.ts";
import { inSandbox } from "./sandbox.ts";

export interface ReplayFlags {
  url?: string;
  response?: string;
  har?: string;
  sample?: string;
}

function explain({ cause, line }: Pick<Finding, "cause" | "line">): string {
  return `${line ? `line ${line}: ` : ""}${translate(cause).trim()}`;
}

function printAnswer(answer: string): void {
  process.stdout.write(answer);
  // Standard output holds the answer exactly, but a prompt should still start on a line of its own.
  if (process.stdout.isTTY) process.stderr.write("\n");
}

function print({ answer, problem }: Reading): void {
  if (problem) throw new Error(explain(problem));
  printAnswer(answer);
}

async function replayResponse(adapter: LoadedAdapter, path: string, url: string): Promise<void> {
  const meta = await adapter.meta();
  const ways = await readAs(path, MAX_RESPONSE_BYTES / 2 ** 20, (bytes) => loneResponses(meta, url, bytes));
  print(await replayAny(adapter, ways));
}

async function replayHar(adapter: LoadedAdapter, path: string, only = ""): Promise<void> {
  const exchanges = (await readArchive(path, readHar)).filter(({ url }) => url.startsWith(only));
  if (only && exchanges.length === 0)
    throw new Error(`${path}: No request starts with ${only}. Leave out --url.`);
  const { reading, sends } = await replayTraffic(adapter, exchanges);
  if (sends.length > 1) console.error(`${path} holds ${sends.length} sends. This is the answer to the last.`);
  print(reading);
}

async function replaySample(adapter: LoadedAdapter, path: string): Promise<void> {
  const sample = await readArchive(path, readSample);
  const { runSample } = await import("../../../core/adapter/sample/verdicts.ts");
  const { verdicts, answer } = await runSample(adapter, sample);
  for (const hook of HOOKS) console.error(`${hook}: ${verdicts[hook].severity}: ${explain(verdicts[hook])}`);
  if (answer !== undefined) printAnswer(answer);
  if (HOOKS.some((hook) => verdicts[hook].severity === "error")) process.exitCode = 1;
}

function chooseReplay({
  url,
  response,
  har,
  sample,
}: ReplayFlags): (adapter: LoadedAdapter) => Promise<void> {
  if (sample) return (adapter) => replaySample(adapter, sample);
  if (har) return (adapter) => replayHar(adapter, har, url);
  if (response && url) return (adapter) => replayResponse(adapter, response, url);
  throw new Error("Say what to replay: --url URL with --response FILE, or --har FILE, or --sample FILE.");
}

export async function runReplay(name: string, flags: ReplayFlags): Promise<void> {
  const replay = chooseReplay(flags);
  const script = await readScript(name);
  await inSandbox((withScript) =>
    withScript(script, async (adapter) => {
      await adapter.meta().catch((thrown: unknown) => {
        throw new Error(`${name}: ${explain(failureOf(thrown))}`);
      });
      await replay(adapter);
    }),
  );
}

// Which gateway is the one. Each run of it claims the next number by making a file, which only one process can
// do. So two browsers that start at once share a gateway, and a crash leaves no lock to clear.
import { link, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { isRecord } from "../../core/lib/own.ts";
import { systemCodeOf } from "../gateway/log.ts";
import { dial, type Line, lineAddressSchema } from "./control-line.ts";
import { isAlive } from "./processes.ts";

const runSchema = z.object({
  pid: z.number().int().positive(),
  line: lineAddressSchema,
  /** The copy of the companion that it runs from, which an update must leave in place. */
  copy: z.string(),
});
export type GatewayRun = z.infer<typeof runSchema>;

const RUN_FILE = /^run-(\d+)\.json$/;

function fileOf(folder: string, number: number): string {
  return join(folder, `run-${number}.json`);
}

/** The highest comes first. */
async function numbersIn(folder: string): Promise<number[]> {
  const names = await readdir(folder).catch((): string[] => []);
  return names.flatMap((name) => Number(RUN_FILE.exec(name)?.[1]) || []).sort((a, b) => b - a);
}

async function readRun(folder: string, number: number): Promise<GatewayRun | undefined> {
  const stored = await readFile(fileOf(folder, number), "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  const run = runSchema.safeParse(stored).data;
  return run && isAlive(run.pid) ? run : undefined;
}

export async function currentRun(folder: string): Promise<GatewayRun | undefined> {
  const [number = 0] = await numbersIn(folder);
  return readRun(folder, number);
}

/** A line to the gateway, if one is running. */
export async function dialGateway(folder: string, browserPid?: number): Promise<Line | undefined> {
  const run = await currentRun(folder);
  return run && dial(run.line, browserPid);
}

/** False if another gateway runs, or was quicker. */
export async function claimRun(folder: string, run: GatewayRun): Promise<boolean> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const [last = 0] = await numbersIn(folder);
  const earlier = await readRun(folder, last);
  const line = earlier && (await dial(earlier.line));
  line?.close();
  if (line) return false;

  // A link appears whole, and never replaces a file.
  const draft = join(folder, `draft-${run.pid}`);
  await writeFile(draft, JSON.stringify(run), { mode: 0o600 });
  try {
    await link(draft, fileOf(folder, last + 1));
  } catch (error) {
    if (systemCodeOf(error) === "EEXIST") return false;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
  const [highest, ...older] = await numbersIn(folder);
  await forget(folder, older);
  return highest === last + 1;
}

async function forget(folder: string, numbers: number[]): Promise<void> {
  await Promise.all(numbers.map((number) => rm(fileOf(folder, number), { force: true })));
}

export async function forgetRuns(folder: string): Promise<void> {
  await forget(folder, await numbersIn(folder));
}

/** Resolves once the gateway has acted, with false if none is running. */
export async function tellGateway(folder: string, name: "reload" | "stop"): Promise<boolean> {
  const line = await dialGateway(folder);
  if (!line) return false;
  line.send({ id: 1, name, input: null });
  for await (const message of line.messages) if (isRecord(message) && message.id === 1) break;
  return true;
}

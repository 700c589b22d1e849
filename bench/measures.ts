import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, CDPSession, Protocol } from "puppeteer-core";
import * as z from "zod";
import type { Site } from "./site.ts";
import type { Subject } from "./subject.ts";

const SETTLE_MS = 1500;
const SLOW_ANSWER_MS = 65_000;
const IDLE_MS = 70_000;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

async function withClient<Value>(
  opening: Promise<CDPSession>,
  use: (client: CDPSession) => Promise<Value>,
): Promise<Value> {
  const client = await opening;
  return use(client).finally(() => client.detach());
}

async function processes(browser: Browser): Promise<Protocol.SystemInfo.ProcessInfo[]> {
  return withClient(
    browser.target().createCDPSession(),
    async (client) => (await client.send("SystemInfo.getProcessInfo")).processInfo,
  );
}

/** Processor time of all the browser's processes, from the send until the answer has been read. */
export async function streamingCpuMs(subject: Subject, chunks: number, chunkMs: number): Promise<number> {
  const page = await subject.open("turns=20");
  await sleep(SETTLE_MS);
  const before = new Map((await processes(subject.browser)).map(({ id, cpuTime }) => [id, cpuTime]));
  await subject.converse(page, { steps: 0, chunks, chunkMs });
  await sleep(SETTLE_MS);
  const after = await processes(subject.browser);
  await page.close();
  return after.reduce((sum, { id, cpuTime }) => sum + cpuTime - (before.get(id) ?? 0), 0) * 1000;
}

/** From a block's last byte to the arrival of its result, with the model taking 200 ms for each answer. */
export async function stepMs(subject: Subject, site: Site, turns: number): Promise<number> {
  const page = await subject.open(`turns=${turns}`);
  await subject.converse(page, { steps: 15, chunks: 1, chunkMs: 200 });
  await page.close();
  return median(site.latencies);
}

/** The same for answers that outlast the background's sleep, beside quick ones on the same page. */
export async function slowStepMs(subject: Subject, site: Site): Promise<{ warm: number; slow: number }> {
  const page = await subject.open("turns=20");
  await subject.converse(page, { steps: 30, chunks: 0, chunkMs: 200 });
  const warm = median(site.latencies);
  await subject.converse(page, { steps: 3, chunks: 0, chunkMs: SLOW_ANSWER_MS });
  return { warm, slow: median(site.latencies) };
}

export async function otherRequestMs(subject: Subject): Promise<number> {
  const page = await subject.open("turns=20");
  await subject.converse(page, { steps: 0, chunks: 1, chunkMs: 0 });
  const total = await page.evaluate(`(async () => {
    const start = performance.now();
    for (let count = 0; count < 200; count++) await (await fetch("/other")).text();
    return performance.now() - start;
  })()`);
  await page.close();
  return z.number().parse(total) / 200;
}

const traceSchema = z.object({
  traceEvents: z.array(
    z.looseObject({
      name: z.string(),
      pid: z.number(),
      tid: z.number(),
      ts: z.number(),
      dur: z.number().default(0),
    }),
  ),
});

/** The longest task, with its layout, in which a script of ours ran on the page's main thread. */
export async function longestTaskMs({ browser }: Subject, site: Site): Promise<number> {
  const page = await browser.newPage();
  await page.tracing.start({ categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await page.goto(`${site.origin}/?turns=100&cards`);
  await page.waitForFunction('document.querySelectorAll("chat-plus-card").length === 200', { polling: 200 });
  const { traceEvents } = traceSchema.parse(JSON.parse(new TextDecoder().decode(await page.tracing.stop())));
  await page.close();
  const ours = traceEvents.filter(({ args }) =>
    /\/(?:runtime|page-monitor|on-demand-[a-z-]+)\.js/.test(JSON.stringify(args) ?? ""),
  );
  const tasks = traceEvents.filter(
    (task) =>
      task.name === "RunTask" &&
      ours.some(
        ({ pid, tid, ts }) =>
          pid === task.pid && tid === task.tid && ts >= task.ts && ts <= task.ts + task.dur,
      ),
  );
  return Math.max(...tasks.map(({ dur }) => dur)) / 1000;
}

async function backgroundHeapMb({ browser }: Subject): Promise<number> {
  const worker = await browser.waitForTarget((target) => target.type() === "service_worker");
  return withClient(worker.createCDPSession(), async (client) => {
    await client.send("HeapProfiler.collectGarbage");
    return (await client.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
  });
}

/** The background's heap after each 250 steps, and whether the sandbox's page is still open after a rest. */
export async function memory(subject: Subject): Promise<{ heapsMb: number[]; sandboxKept: boolean }> {
  const heapsMb: number[] = [];
  for (let round = 0; round < 4; round++) {
    const page = await subject.open("turns=0");
    await subject.converse(page, { steps: 250, chunks: 1, chunkMs: 0 });
    heapsMb.push(await backgroundHeapMb(subject));
    await page.close();
  }
  await sleep(IDLE_MS);
  return {
    heapsMb,
    sandboxKept: subject.browser.targets().some((target) => target.url().endsWith("/offscreen.html")),
  };
}

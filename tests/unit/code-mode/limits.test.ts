import { describe, expect, it, onTestFinished, vi } from "vitest";
import { spawnNodeWorker } from "../../../src/companion/cli/adapter/node-worker.ts";
import { CodeRunner } from "../../../src/core/code-mode/runner.ts";
import { makeRequest, textResult, useRunner } from "./harness.ts";

const { run, text } = useRunner();
const hasty = useRunner({ computeMs: 400 });

describe("limits", () => {
  it("allow 9 s of computing and stop at 10 s, each block by its own clock", async () => {
    const spin = (ms) => text(`const end = Date.now() + ${ms}; while (Date.now() < end); 'done'`);
    expect(await Promise.all([spin(9000), spin(10_200)])).toEqual([
      "done",
      expect.stringMatching(/^TimeLimit: .* 10 s/),
    ]);
  });

  it("do not count waiting", async () => {
    expect(await hasty.text("await sleep(600); 'rested'")).toBe("rested");
  });

  it.each([
    ["for (;;);", "TimeLimit", hasty.run],
    ["for (;;) await null", "TimeLimit", hasty.run],
    ["Array.prototype.includes.call({ length: 2 ** 50 }, 1)", "TimeLimit", hasty.run],
    ["const all = []; for (;;) all.push(new ArrayBuffer(1e6))", "MemoryLimit", run],
    ["'x'.repeat(2 ** 29).repeat(8)", "MemoryLimit", run],
    ["const f = () => 1 + f(); f()", "StackLimit", run],
    ["sleep(600_001)", "SleepLimit", run],
    ["sleep(Infinity)", "SleepLimit", run],
  ])("end `%s` as %s, keep what came before, and run the next block", async (code, name, runBlock) => {
    const outcome = await runBlock(`await tools.s.echo(); console.log('before'); ${code}`);
    expect(outcome.status).toBe("error");
    expect(outcome.text).toMatch(new RegExp(`^${name}: .*had completed.*tools.s.echo.*Logs:\nbefore$`, "s"));
    expect(await runBlock("'next'")).toMatchObject({ text: "next" });
  });

  it("allow 115 MB", async () => {
    expect(await text("new ArrayBuffer(115 * 2 ** 20).byteLength > 0")).toBe("true");
  });

  it.each([
    ["mostly ASCII", `文${"a line of text\n".repeat(2 ** 20)}`],
    ["Chinese", "文件😀".repeat(1_600_000)],
  ])("leave room to return a result of 16 MB, %s", async (_, payload) => {
    const returned = await text("tools.s.echo()", { callTool: async () => textResult(payload) });
    expect(returned.slice(0, 100)).toBe(payload.slice(0, 100));
    expect(returned === payload).toBe(true);
  });

  it("allow 500 calls and refuse the next", async () => {
    const callTool = vi.fn(async () => textResult(""));
    const calls = (count) =>
      text(`for (let n = 0; n < ${count}; n++) await tools.s.echo({ n }); 'done'`, { callTool });
    expect(await calls(500)).toBe("done");
    expect(await calls(501)).toMatch(/^CallLimit: A block may make 500 calls.*480 more.*"n":499\}\)$/s);
    expect(callTool).toHaveBeenCalledTimes(1000);
  });

  it("allow 10,000 requests and end the block at the next", async () => {
    const sleeps = (count) =>
      run(`await Promise.all(Array.from({ length: ${count} }, () => sleep(0))); 'done'`);
    expect(await sleeps(10_000)).toMatchObject({ text: "done" });
    expect(await sleeps(10_001)).toMatchObject({
      status: "error",
      text: expect.stringMatching(/^RequestLimit/),
    });
  });

  it("keep a state of 2,000,000 characters, and no more", async () => {
    const store = (length) => run(`state.a = 'x'.repeat(${length - '{"a":""}'.length})`);
    expect((await store(2_000_000)).state).toHaveLength(2_000_000);
    expect(await store(2_000_001)).toMatchObject({
      state: "{}",
      text: expect.stringContaining("limit of 2000000"),
    });
  });

  it("keep 20 images for the card", async () => {
    const content = Array.from({ length: 21 }, (_, n) => ({
      type: "image",
      mimeType: "image/png",
      data: btoa(`${n}`),
    }));
    expect((await run("tools.s.echo()", { callTool: async () => ({ content }) })).media).toHaveLength(20);
  });
});

describe("Workers", () => {
  function counted() {
    const count = { started: 0, alive: 0 };
    const runner = new CodeRunner((on) => {
      const worker = spawnNodeWorker(on);
      count.started++;
      count.alive++;
      const terminate = () => {
        count.alive--;
        worker.terminate();
      };
      return { ...worker, terminate };
    });
    return { runner, count };
  }

  it("are one for each running block, then one kept warm, then none when idle", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const { runner, count } = counted();
    runner.warm();
    await runner.run(makeRequest("1"));
    await Promise.all([runner.run(makeRequest("1")), runner.run(makeRequest("2"))]);
    await runner.run(makeRequest("1"));
    expect(count).toEqual({ started: 2, alive: 1 });
    vi.advanceTimersByTime(61_000);
    expect(count.alive).toBe(0);
  });

  it("all end on dispose, which stops a running block", async () => {
    const { runner, count } = counted();
    const callTool = () => new Promise(() => runner.dispose());
    expect(await runner.run(makeRequest("tools.s.echo()", { callTool }))).toMatchObject({
      status: "stopped",
    });
    expect(count.alive).toBe(0);
  });

  it("that cannot start give the cause", async () => {
    const runner = new CodeRunner(() => {
      throw new Error("WebAssembly is off");
    });
    expect(await runner.run(makeRequest("1"))).toMatchObject({
      status: "error",
      text: expect.stringContaining("WebAssembly is off"),
    });
  });
});

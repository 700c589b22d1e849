import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { spawnNodeWorker } from "../../../src/companion/cli/adapter/node-worker.ts";
import { Sandbox } from "../../../src/core/sandbox/sandbox.ts";

const ROOMY = { computeMs: 30_000 };
const TIGHT = { computeMs: 200 };

// Chrome's runtime port carries JSON, so every message here makes that trip.
const viaJson = (message) => JSON.parse(JSON.stringify(message));
const sandbox = new Sandbox((on) => {
  const worker = spawnNodeWorker({ ...on, message: (message) => on.message(viaJson(message)) });
  return { ...worker, post: (message) => worker.post(viaJson(message)) };
});
afterAll(() => sandbox.dispose());

async function define(realm, body) {
  const source = `globalThis.main = async (input) => {\n${body}\n};`;
  expect(await sandbox.open(realm, [{ name: "main.js", source }], ROOMY)).toEqual({ ok: true, value: "" });
}

async function run(body, options = {}, input = "") {
  await define("test", body);
  return sandbox.call("test", "main", input, { ...ROOMY, ...options });
}

describe("realms", () => {
  it("keep their globals between calls and share none", async () => {
    const counter = "globalThis.count = (globalThis.count ?? 0) + 1; return String(count);";
    await define("a", counter);
    await define("b", counter);
    await sandbox.call("a", "main", "", ROOMY);
    expect(await sandbox.call("a", "main", "", ROOMY)).toMatchObject({ value: "2" });
    expect(await sandbox.call("b", "main", "", ROOMY)).toMatchObject({ value: "1" });
    sandbox.close("a");
    expect(await sandbox.call("a", "main", "", ROOMY)).toMatchObject({ kind: "lost" });
  });

  it("do not open on a broken script, whose error names the file and line", async () => {
    const outcome = await sandbox.open("bad", [{ name: "mine.js", source: "\nlet = = 1" }], ROOMY);
    expect(outcome).toMatchObject({ name: "SyntaxError", stack: expect.stringContaining("mine.js:2") });
    expect(sandbox.has("bad")).toBe(false);
  });

  it("outlive an error in a call", async () => {
    expect(await run("throw new RangeError('no')")).toMatchObject({ name: "RangeError", message: "no" });
    expect(await sandbox.call("test", "other", "", ROOMY)).toMatchObject({
      message: "The script defines no function named other.",
    });
    expect(sandbox.has("test")).toBe(true);
  });

  it.each([
    ["return 1", "must return a string, not number"],
    ["throw null", "null"],
    ["throw Object.create(null)", "cannot be shown"],
    ["await new Promise(() => {})", "nothing can ever settle"],
    ["await __host('x')", "no host"],
    ["await import('node:fs')", "could not load module"],
  ])("explain `%s`", async (body, message) => {
    expect(await run(body)).toMatchObject({ kind: "error", message: expect.stringContaining(message) });
  });

  it("give their memory back when closed", async () => {
    for (let round = 0; round < 8; round++) {
      expect(await run("globalThis.held = new ArrayBuffer(50e6); __host(''); return ''")).toMatchObject({
        ok: true,
      });
    }
  });
});

describe("strings", () => {
  const unit = fc.oneof(
    fc.constantFrom("\0", "\ufeff", "\ufffd", "\ud83d", "\ude00", "é", "a", '"', "\\"),
    fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)),
  );

  it("cross intact as argument, request, reply, error and result", async () => {
    await define("echo", "try { await __host(await __host(input)) } catch (error) { return error.message }");
    const property = fc.asyncProperty(fc.string({ unit }), async (text) => {
      const seen = [];
      const host = async (request) => {
        if (seen.push(request) === 2) throw new Error(request);
        return request;
      };
      expect(await sandbox.call("echo", "main", text, { ...ROOMY, host })).toEqual({ ok: true, value: text });
      expect(seen).toEqual([text, text]);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("stay intact in a script's source", async () => {
    expect(await run("return 'a\0\ud83d文😀'")).toMatchObject({ value: "a\0\ud83d文😀" });
  });

  it("may be 32 MB of JSON in any script, given the memory", async () => {
    const large = new Sandbox(spawnNodeWorker, { memoryMb: 320 });
    large.open("r", [{ name: "r", source: "var size = (json) => String(JSON.parse(json).length)" }], ROOMY);
    const text = `文${"x".repeat(32 * 2 ** 20)}`;
    expect(await large.call("r", "size", JSON.stringify(text), ROOMY)).toMatchObject({
      value: `${text.length}`,
    });
    large.dispose();
  });
});

describe("the time limit", () => {
  it.each([
    ["a loop", "for (;;) try { for (;;); } catch {}"],
    ["a promise chain", "for (;;) await 0"],
    [
      "a chain that catches its interruption",
      "const f = () => Promise.resolve().then(() => { for (;;); }).catch(f); await f()",
    ],
    ["a regular expression", "/(a+)+$/.test('a'.repeat(60) + '!')"],
    ["work spread between requests", "for (;;) { await __host(''); for (let i = 0; i < 1e5; i++); }"],
  ])("ends %s and spares other realms", async (_, body) => {
    await define("other", "return 'alive'");
    expect(await run(body, { ...TIGHT, host: async () => "" })).toMatchObject({ kind: "time" });
    expect(sandbox.has("test")).toBe(false);
    expect(await sandbox.call("other", "main", "", ROOMY)).toMatchObject({ value: "alive" });
  });

  it("ends a long built-in call by force, blames only that call, and starts again", async () => {
    await define("other", "return 'alive'");
    await define("test", "Array.prototype.indexOf.call({ length: 2 ** 50 }, 1)");
    const outcomes = await Promise.all(
      ["test", "other"].map((realm) => sandbox.call(realm, "main", "", TIGHT)),
    );
    expect(outcomes).toMatchObject([{ kind: "time" }, { kind: "lost" }]);
    expect(sandbox.has("other")).toBe(false);
    expect(await run("return 'again'")).toMatchObject({ value: "again" });
  });

  it("does not count waiting on the host", async () => {
    const host = () => delay(900, "late");
    expect(await run("return __host('')", { ...TIGHT, host })).toMatchObject({ value: "late" });
  });

  it("does not count another realm's turn", async () => {
    await define("slow", "const end = Date.now() + 900; while (Date.now() < end); return 'slow'");
    await define("quick", "return 'quick'");
    const calls = [sandbox.call("slow", "main", "", ROOMY), sandbox.call("quick", "main", "", TIGHT)];
    expect(await Promise.all(calls)).toMatchObject([{ value: "slow" }, { value: "quick" }]);
  });
});

describe("the memory limit", () => {
  it("allows 115 MB", async () => {
    sandbox.dispose();
    expect(await run("new ArrayBuffer(115 * 2 ** 20); return 'fits'")).toMatchObject({ value: "fits" });
  });

  it.each([
    "new ArrayBuffer(129 * 2 ** 20)",
    "new ArrayBuffer(2 ** 31 - 1)",
    "const all = []; for (;;) try { all.push(new Array(1e5).fill(0)) } catch {}",
  ])("refuses `%s`", async (body) => {
    expect(await run(body)).toMatchObject({ kind: "memory", message: expect.stringContaining("128 MB") });
  });

  it("is not used up by garbage that holds on to past arguments", async () => {
    const small = new Sandbox(spawnNodeWorker, { memoryMb: 16 });
    small.open(
      "r",
      [{ name: "r", source: "var f = (text) => { const a = { text }; a.a = a; return '' }" }],
      ROOMY,
    );
    for (let round = 0; round < 60; round++) {
      expect(await small.call("r", "f", "x".repeat(5e5), ROOMY)).toMatchObject({ ok: true });
    }
    small.dispose();
  });

  it("refuses an argument that cannot fit", async () => {
    const small = new Sandbox(spawnNodeWorker, { memoryMb: 16 });
    small.open("r", [{ name: "r", source: "var echo = (text) => text" }], ROOMY);
    expect(await small.call("r", "echo", "x".repeat(12e6), ROOMY)).toMatchObject({ kind: "memory" });
  });
});

describe("the stack limit", () => {
  it("allows 300 nested calls", async () => {
    expect(await run("const f = (n) => n && 1 + f(n - 1); return String(f(300))")).toMatchObject({
      value: "300",
    });
  });

  it.each([
    "const f = () => 1 + f(); f()",
    "JSON.parse('['.repeat(1e6))",
    "let deep = []; for (let i = 0; i < 1e5; i++) deep = [deep]; JSON.stringify(deep)",
    "eval('('.repeat(1e6))",
  ])("refuses `%s`, and the next call runs", async (body) => {
    expect(await run(body)).toMatchObject({ kind: "stack" });
    expect(await run("return 'next'")).toMatchObject({ value: "next" });
  });
});

describe("calls", () => {
  it("to one realm take turns, each with its own host", async () => {
    await define("test", "return await __host('') + await __host('')");
    const call = (letter) => sandbox.call("test", "main", "", { ...ROOMY, host: () => delay(5, letter) });
    expect(await Promise.all([call("a"), call("b")])).toMatchObject([{ value: "aa" }, { value: "bb" }]);
  });

  it("can be stopped while they wait, and then run no further", async () => {
    const stop = new AbortController();
    const host = async () => stop.abort() ?? "";
    const body = "if (input) return String(globalThis.went); await __host(''); globalThis.went = true";
    expect(await run(body, { host, signal: stop.signal })).toMatchObject({ kind: "stopped" });
    expect(await sandbox.call("test", "main", "ask", ROOMY)).toMatchObject({ value: "undefined" });
  });

  it("can be stopped while they compute", async () => {
    const stop = new AbortController();
    const host = async () => stop.abort() ?? "";
    const options = { host, signal: stop.signal, computeMs: 3_600_000 };
    expect(await run("__host(''); for (;;);", options)).toMatchObject({ kind: "stopped" });
    await expect.poll(() => sandbox.has("test"), { timeout: 20_000 }).toBe(false);
  });

  it.each([
    [
      "cannot be started",
      () => {
        throw new Error("no threads");
      },
      "no threads",
    ],
    ["goes away", (on) => ({ post: () => on.lost("port closed"), terminate() {} }), "port closed"],
    ["talks nonsense", (on) => ({ post: () => on.message({ type: "done" }), terminate() {} }), "malformed"],
  ])("give the cause when the Worker %s", async (_, spawn, cause) => {
    const outcome = await new Sandbox(spawn).open("r", [], ROOMY);
    expect(outcome).toMatchObject({ kind: "lost", message: expect.stringContaining(cause) });
  });
});

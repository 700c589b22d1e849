import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import type { ServerSettings } from "../../../src/core/mcp/server-settings.ts";
import type { FormAnswer } from "../../../src/core/mcp/types.ts";
import { connect, failure, serveInTest } from "../../support/mcp-hub.ts";
import { ERAS, Workshop } from "../../support/mcp-workshop.ts";

const MEGABYTE = 1024 * 1024;
const ONE_SECOND = { timeoutMinutes: 1 / 60 };
const until = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const accept = (name: string): FormAnswer => ({ action: "accept", content: { name } });

describe.each(ERAS)("protocol %s", (era) => {
  async function start(change: Partial<ServerSettings> = {}) {
    const workshop = new Workshop(era);
    const server = await serveInTest(workshop.handle);
    return { workshop, server, ...(await connect(server.url, change)) };
  }

  test("connects, calls and reads resources", async () => {
    const { hub, status, text } = await start();
    expect(status).toMatchObject({ state: "connected", protocolVersion: era });
    expect(await text("count")).toBe("1");
    const { signal } = new AbortController();
    expect((await hub.listResources("s", signal)).resources).toMatchObject([{ uri: "workshop://plan" }]);
    expect((await hub.readResource("s", "workshop://plan", signal)).contents).toMatchObject([
      { text: "Measure twice" },
    ]);
  });

  test.each(["eu", " 华东\n"])(
    "the argument %j, which the server also wants as a header, arrives",
    async (region) => {
      const { text } = await start();
      expect(await text("route", { region })).toBe(region);
    },
  );

  test("a tool that is added later is listed", async () => {
    const { workshop, toolNames, text } = await start();
    await text("count");
    workshop.addTool("plane");
    await until(() => expect(toolNames()).toContain("plane"));
  });

  test("Stop sends the server a cancellation", async () => {
    const { workshop, call, text } = await start();
    const stop = new AbortController();
    const running = call("hold", { label: "a" }, { signal: stop.signal, onProgress: () => stop.abort() });
    await expect(running).rejects.toMatchObject(failure("serverCallStopped"));
    await until(() => expect(workshop.cancelled).toEqual(["a"]));
    expect(await text("count")).toBe("1");
  });

  test("8 calls run at once, and one that is stopped in the queue is never sent", async () => {
    const { workshop, call } = await start();
    const first = Array.from({ length: 8 }, () => call("hold", { label: "first" }));
    const stop = new AbortController();
    const stopped = call("hold", { label: "stopped" }, { signal: stop.signal }).catch((error) => error);
    const last = call("hold", { label: "last" });
    await until(() => expect(workshop.started).toHaveLength(8));
    stop.abort();
    expect(await stopped).toMatchObject(failure("serverCallStopped"));
    workshop.release();
    await Promise.all(first);
    await until(() => expect(workshop.started.slice(8)).toEqual(["last"]));
    workshop.release();
    await last;
  });

  test("only silence counts towards the time limit: not progress, nor the user's time on a form", async () => {
    const { workshop, text } = await start(ONE_SECOND);
    const [silent, ticking, asking] = await Promise.allSettled([
      text("hold", { label: "silent" }),
      text("tick", { steps: 15, everyMs: 100 }),
      text("greet", {}, { onForm: () => sleep(1500, accept("Ada")) }),
    ]);
    expect(silent).toMatchObject({ reason: failure("serverCallTimeout") });
    expect([ticking, asking]).toMatchObject([{ value: "done" }, { value: "Hello, Ada" }]);
    await until(() => expect(workshop.cancelled).toEqual(["silent"]));
  });

  test("each form goes to the call that caused it", async () => {
    const { text } = await start();
    const greet = (label: string) =>
      text(
        "greet",
        { label },
        { onForm: async ({ message }) => accept(`${label} was asked ${message.at(-1)}`) },
      );
    expect(await Promise.all(["a", "b", "c"].map(greet))).toEqual(
      ["a", "b", "c"].map((label) => `Hello, ${label} was asked ${label}`),
    );
  });

  test("a form can be declined, and is cancelled when nobody can be asked", async () => {
    const { text } = await start();
    expect(await text("greet", {}, { onForm: async () => ({ action: "decline" }) })).toBe("decline");
    expect(await text("greet")).toBe("cancel");
  });

  test("Stop withdraws an open form", async () => {
    const { call } = await start();
    const stop = new AbortController();
    let withdrawn: AbortSignal | undefined;
    const onForm = (_: unknown, signal: AbortSignal) => {
      withdrawn = signal;
      stop.abort();
      return new Promise<FormAnswer>(() => {});
    };
    await expect(call("greet", {}, { signal: stop.signal, onForm })).rejects.toMatchObject(
      failure("serverCallStopped"),
    );
    expect(withdrawn?.aborted).toBe(true);
  });

  test("a result just under 16 MB arrives, and one over it is refused by name", async () => {
    const { text } = await start();
    await expect(text("fill", { bytes: 16 * MEGABYTE })).rejects.toMatchObject(
      failure("serverResultTooLarge", "16"),
    );
    expect((await text("fill", { bytes: 16 * MEGABYTE - 1024 })).length).toBe(16 * MEGABYTE - 1024);
  });

  test("a call whose connection is cut is reported as unknown, and not repeated", async () => {
    const { workshop, server, call, text } = await start();
    const restart = () => server.stop().then(() => serveInTest(workshop.handle, server.port));
    let restarted: Promise<unknown> | undefined;
    const running = call("hold", { label: "once" }, { onProgress: () => (restarted = restart()) });
    await expect(running).rejects.toMatchObject(failure("serverOutcomeUnknown"));
    await restarted;
    expect(await text("fill", { bytes: 1 })).toBe("x");
    expect(workshop.started).toEqual(["once"]);
  });
});

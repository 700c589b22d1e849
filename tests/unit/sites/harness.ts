import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { spawnNodeWorker } from "../../../src/companion/cli/adapter/node-worker.ts";
import { loadAdapter } from "../../../src/core/adapter/runtime.ts";
import { compileWatch } from "../../../src/core/adapter/watch.ts";
import { type Answer, EMPTY_STATE, type LoadedAdapter } from "../../../src/core/adapter/wire.ts";
import { Sandbox } from "../../../src/core/sandbox/sandbox.ts";
import { siteOf } from "../../support/stand-in/catalogue.ts";
import type { Chunk } from "../../support/stand-in/types.ts";

export const INSTRUCTIONS = 'Use "tools" & 工具.\n$& 100%';

const sandbox = new Sandbox(spawnNodeWorker);
const adapters = new Map<string, LoadedAdapter>();

export function sitePath(...parts: string[]) {
  return fileURLToPath(new URL(`../../../sites/${parts.join("/")}`, import.meta.url));
}

/** `ending` is null for a response that the adapter must not match. */
export function samplesOf(id: string) {
  type Expected = { url: string; ending: string | null; answer?: string; id?: string; detail?: string };
  const listed: Record<string, Expected> = JSON.parse(
    readFileSync(sitePath(id, "samples/expected.json"), "utf8"),
  );
  return Object.entries(listed).map(([file, expected]) => ({
    file,
    expected,
    bytes: readFileSync(sitePath(id, "samples", file)),
  }));
}

export function cutAt(bytes: Buffer, places: number[]) {
  const ends = [...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return ends.map((end, index) => bytes.subarray(ends[index - 1] ?? 0, end));
}

/** A site's adapter in the real sandbox, with one tab's state. It sees only what its rules watch. */
export function openTab(id: string) {
  const { script, meta } = siteOf(id);
  const adapter = adapters.get(id) ?? loadAdapter(sandbox, id, script);
  adapters.set(id, adapter);
  const watcher = compileWatch(meta.watch!);
  let state = EMPTY_STATE;

  function describe(address: string, given?: string) {
    const url = new URL(address, `https://${meta.hosts?.[0] ?? "localhost"}`).href;
    const isSocket = url.startsWith("wss:");
    const method = isSocket ? "WS" : (given ?? "POST");
    const watched = watcher(url, method);
    const decoder = new TextDecoder();
    const wire = (chunk: Chunk) =>
      watched?.bytes
        ? { text: "", base64: Buffer.from(chunk).toString("base64") }
        : { text: decoder.decode(Buffer.from(chunk), { stream: true }) };
    return {
      watched,
      wire,
      exchange: { source: isSocket ? "websocket" : "fetch", url, method, headers: {} } as const,
    };
  }

  const tab = {
    isAnswer: (url: string) => describe(url).watched?.answer ?? false,

    /** `body` is the one that leaves. */
    async request(url: string, given: Chunk, method?: string) {
      const { watched, wire, exchange } = describe(url, method);
      if (!watched?.send) return { isSend: false, body: Buffer.from(given) };
      const request = { ...exchange, body: wire(given) };
      const output = await adapter.transformRequest({
        request,
        injectionText: INSTRUCTIONS,
        injectionMode: "raw",
        state,
      });
      state = output.state;
      const { text, base64 } = output.rewrite?.body ?? {};
      return {
        isSend: output.isSend,
        body: base64 ? Buffer.from(base64, "base64") : Buffer.from(text ?? given),
      };
    },

    /** Each chunk of a channel gets a call of its own, so that the state has to carry the rest. */
    async respond(url: string, chunks: Chunk[], method?: string) {
      const { watched, wire, exchange } = describe(url, method);
      const channelId = watched?.channel ? url : undefined;
      const answers: Answer[] = [];
      const whole = Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)));
      for (const chunk of channelId ? chunks : watched ? [whole] : []) {
        const response = { ...exchange, status: 200, requestText: "", channelId, body: wire(chunk) };
        const output = await adapter.extractResponse({ responses: [response], state });
        state = output.state;
        answers.push(...output.answers);
      }
      return answers;
    },

    /** The outcome of a recorded response. A socket's has one frame a line, and is never cut elsewhere. */
    async replay(url: string, bytes: Buffer, places: number[] = []) {
      const answers = await tab.respond(
        url,
        url.startsWith("wss:") ? bytes.toString().split("\n") : cutAt(bytes, places),
      );
      return answers.findLast(({ ending }) => ending !== "pending") ?? answers.at(-1);
    },
  };
  return tab;
}

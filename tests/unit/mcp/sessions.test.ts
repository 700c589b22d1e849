import { json } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { sendJson } from "../../support/mcp-http.ts";
import { connect, createHub, failure, serveInTest, serverSettings } from "../../support/mcp-hub.ts";
import { type Message, olderServer, overJson, overSse } from "../../support/mcp-scripted.ts";
import { memoryStore } from "../../support/mcp-store.ts";
import { ERAS, Workshop } from "../../support/mcp-workshop.ts";

const until = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
const options = { signal: new AbortController().signal };

async function startWorkshop() {
  const workshop = new Workshop("2025-11-25");
  return { workshop, server: await serveInTest(workshop.handle) };
}

function skipMinutes(minutes: number) {
  vi.setSystemTime(Date.now() + minutes * 60_000);
  onTestFinished(() => void vi.useRealTimers());
}

test("calls share one session, and when it is forgotten each runs once in a new one", async () => {
  const { workshop, server } = await startWorkshop();
  const { text } = await connect(server.url);
  expect([await text("count"), await text("count")]).toEqual(["1", "2"]);
  workshop.sessions.clear();
  const counts = await Promise.all([text("count"), text("count"), text("count")]);
  expect(counts.sort()).toEqual(["1", "2", "3"]);
  expect(workshop.sessions.size).toBe(1);
});

test.each([ERAS, ERAS.toReversed()])(
  "a server of %s that comes back as %s is called",
  async (before, after) => {
    let workshop = new Workshop(before);
    const { url } = await serveInTest((request, response) => workshop.handle(request, response));
    const { hub, text } = await connect(url);
    workshop = new Workshop(after);
    expect(await text("count")).toBe("1");
    expect(hub.status("s")).toMatchObject({ protocolVersion: after });
  },
);

test("after ten idle minutes, changes that were never announced are picked up", async () => {
  const tools = [{ name: "echo" }];
  const server = await serveInTest(overJson(olderServer("2025-06-18", { "tools/list": () => ({ tools }) })));
  const { text, toolNames } = await connect(server.url);
  tools.push({ name: "later" });
  skipMinutes(10);
  expect(await text("echo", { text: "a" })).toBe("a");
  expect(toolNames()).toEqual(["echo", "later"]);
});

test("a server that went away during a pause is reported as down, not as an unknown outcome", async () => {
  const server = await serveInTest(overJson(olderServer("2025-06-18")));
  const { call } = await connect(server.url);
  await server.stop();
  skipMinutes(10);
  await expect(call("echo")).rejects.toMatchObject(failure("serverNotRunning"));
});

test("a restarted background goes on in the same session, and never gets an earlier call's result", async () => {
  const { workshop, server } = await startWorkshop();
  const store = memoryStore();
  const before = await connect(server.url, {}, { store });
  await before.text("count");
  const earlier = before.text("hold", { label: "earlier" });
  await until(() => expect(workshop.started).toHaveLength(1));

  const after = await connect(server.url, {}, { store });
  expect(after.status).toEqual(before.status);
  expect(after.hub.manifest()).toEqual(before.hub.manifest());
  const later = ["a", "b", "c", "d"].map((label) => after.text("hold", { label }));
  await until(() => expect(workshop.started).toHaveLength(5));
  workshop.release();
  expect(await Promise.all([earlier, ...later])).toEqual(
    ["earlier", "a", "b", "c", "d"].map((l) => `released ${l}`),
  );
  expect(await after.text("count")).toBe("2");
  expect(await after.text("greet", {}, { onForm: async () => ({ action: "decline" }) })).toBe("decline");

  workshop.sessions.clear();
  expect(await (await connect(server.url, {}, { store })).text("count")).toBe("1");
});

test("known tools are there without a request, and a dead server stays failed until it answers", async () => {
  const { workshop, server } = await startWorkshop();
  const store = memoryStore();
  const restart = async () => {
    const states: string[] = [];
    const hub = createHub({ store, onChange: () => states.push(hub.status("s").state) });
    await hub.configure([serverSettings(server.url)]);
    return { hub, states };
  };
  const known = (await connect(server.url, {}, { store })).hub.manifest();
  await server.stop();

  const second = await restart();
  expect([second.hub.status("s"), second.hub.manifest()]).toEqual([{ state: "idle" }, known]);
  await second.hub.discover("s");

  const third = await restart();
  expect(third.hub.manifest()).toEqual(known);
  expect(await third.hub.discover("s")).toMatchObject({ cause: { key: "serverNotRunning" } });
  expect(new Set(third.states)).toEqual(new Set(["failed"]));
  await serveInTest(workshop.handle, server.port);
  expect(await third.hub.discover("s")).toMatchObject({ state: "connected" });
});

test("a server that never answers delays no other, and a call that waits for it can be stopped", async () => {
  const silent = await serveInTest(() => {});
  const { server } = await startWorkshop();
  const hub = createHub();
  await hub.configure([serverSettings(silent.url, { id: "silent" }), serverSettings(server.url)]);
  const stop = new AbortController();
  const waiting = hub.call("silent", "count", {}, { signal: stop.signal });
  expect(await hub.call("s", "count", {}, options)).toEqual({ content: [{ type: "text", text: "1" }] });
  expect(hub.status("silent").state).toBe("connecting");
  stop.abort();
  await expect(waiting).rejects.toMatchObject(failure("serverCallStopped"));
});

test("a new name keeps the session, new headers replace it, and removal leaves nothing", async () => {
  const { workshop, server } = await startWorkshop();
  const store = memoryStore();
  const { hub, text, call } = await connect(server.url, {}, { store });
  await text("count");
  await hub.configure([serverSettings(server.url, { name: "Renamed" })]);
  expect([await text("count"), hub.manifest()[0]!.name]).toEqual(["2", "Renamed"]);
  await hub.configure([serverSettings(server.url, { headers: { "X-Team": "a" } })]);
  expect(await text("count")).toBe("1");

  await hub.configure([serverSettings(server.url, { enabled: false })]);
  expect(hub.manifest()).toEqual([]);
  await expect(call("count")).rejects.toMatchObject(failure("serverDisabled"));
  await hub.configure([]);
  expect([...store.values]).toEqual([]);
  await until(() => expect(workshop.sessions.size).toBe(0));
});

test("a broken store fails no call", async () => {
  const { server } = await startWorkshop();
  const broken = () => Promise.reject(new Error("QuotaExceededError"));
  const { text } = await connect(server.url, {}, { store: { get: broken, set: broken, delete: broken } });
  expect(await text("count")).toBe("1");
});

test("eight SSE servers on one host all work, with three streams open", async () => {
  const handler = overSse(olderServer("2024-11-05"));
  const { origin } = await serveInTest(handler);
  const ids = [..."abcdefgh"];
  const hub = createHub();
  await hub.configure(ids.map((id) => serverSettings(`${origin}/${id}/sse`, { id })));
  const results = await Promise.all(ids.map((id) => hub.call(id, "echo", { text: id }, options)));
  expect(results.map(({ content }) => content[0]!.text)).toEqual(ids);
  await until(() => expect(handler.streams.size).toBe(3));
  expect(await hub.call("a", "echo", { text: "again" }, options)).toMatchObject({
    content: [{ text: "again" }],
  });
});

// The SDK has no way to set its request counter, so `avoidEarlierRequestIds` writes a private field.
test("a resumed session uses no request id of an earlier background", async () => {
  const requests: Message[] = [];
  const script = olderServer("2025-06-18");
  const server = await serveInTest(async (request, response) => {
    if (request.method !== "POST") return response.writeHead(405).end();
    const message = (await json(request)) as Message;
    const result = script[message.method]?.(message.params, response);
    if (!result) return response.writeHead(message.id === undefined ? 202 : 400).end();
    requests.push(message);
    sendJson(response, 200, { jsonrpc: "2.0", id: message.id, result }, { "mcp-session-id": "one" });
  });
  const store = memoryStore();
  for (const text of ["a", "b", "c"]) await (await connect(server.url, {}, { store })).text("echo", { text });
  expect(requests.filter(({ method }) => method === "initialize")).toHaveLength(1);
  expect(requests.filter(({ method }) => method === "tools/call")).toHaveLength(3);
  expect(new Set(requests.map(({ id }) => id)).size).toBe(requests.length);
});

test("a record of the first release keeps its tools, and learns the rest from a new handshake", async () => {
  const handshake = olderServer("2025-06-18").initialize as () => object;
  const initialize = () => ({
    ...handshake(),
    capabilities: { tools: {}, prompts: {} },
    instructions: "Be brief",
  });
  const { url } = await serveInTest(overJson(olderServer("2025-06-18", { initialize })));
  const tools = [
    { name: "echo", alias: "kept", description: "", inputSchema: { type: "object" }, readOnly: false },
  ];
  const link = {
    settings: JSON.stringify([url, "auto", []]),
    route: { url, transport: "streamable-http", probe: true },
    session: { sessionId: "session", protocolVersion: "2025-06-18" },
  };
  const store = memoryStore();
  await store.set("mcp/server/s", { url, tools, hasResources: false, link });
  const hub = createHub({ store });
  await hub.configure([serverSettings(url)]);
  expect(hub.manifest()[0]!.tools).toEqual(tools);
  await hub.discover("s");
  expect(hub.manifest()[0]).toMatchObject({ tools, hasPrompts: true, instructions: "Be brief" });
});

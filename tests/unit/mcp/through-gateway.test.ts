import { once } from "node:events";
import { createServer } from "node:http";
import { InMemoryTransport, Server } from "@modelcontextprotocol/server";
import { expect, onTestFinished, test } from "vitest";
import { Backend } from "../../../src/companion/gateway/backend/backend.ts";
import { createRouter } from "../../../src/companion/gateway/http/router.ts";
import { SseEndpoint } from "../../../src/companion/gateway/http/sse-endpoint.ts";
import { StreamableEndpoint } from "../../../src/companion/gateway/http/streamable-endpoint.ts";
import { markInteger } from "../../../src/core/mcp/exact-json.ts";
import { FOLDER_META } from "../../../src/core/workspace/protocol.ts";
import { AUTHORIZATION, gatewayWith, official, scratch, TOKEN } from "../../support/gateway.ts";
import { connect, createHub, serverSettings } from "../../support/mcp-hub.ts";
import { memoryStore } from "../../support/mcp-store.ts";

const signal = new AbortController().signal;
const headers = AUTHORIZATION;

/** A server in the gateway's process, which answers every request with what it was sent. */
async function mirror(ownMethods?: string[]) {
  const state = { instructions: "On branch main", asked: 0 };
  const open = () => {
    const server = new Server({ name: "mirror", version: "1" }, { capabilities: { tools: {} } });
    const tool = {
      name: "t",
      inputSchema: { type: "object" },
      annotations: { openWorldHint: true },
      _meta: { a: 1, [FOLDER_META]: { effect: "change" } },
    };
    server.fallbackRequestHandler = async ({ method }, { mcpReq }) =>
      method === "tools/list"
        ? { tools: [tool] }
        : { content: [], _meta: { method, got: mcpReq._meta?.mark } };
    const [near, far] = InMemoryTransport.createLinkedPair();
    void server.connect(far);
    return Object.assign(near, {
      ownMethods,
      instructions: async () => `${state.instructions} ${++state.asked}`,
    });
  };
  const backend = new Backend("m", open, () => {});
  const endpoints = { mcp: new StreamableEndpoint(backend), sse: new SseEndpoint(backend) };
  const http = createServer(createRouter({ token: TOKEN, servers: new Map([["m", endpoints]]), log() {} }));
  await once(http.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void http.close().closeAllConnections());
  return { state, url: `http://127.0.0.1:${(http.address() as any).port}/api/v2/mcp/m` };
}

test("marks, _meta and the gateway's own requests pass both ways", async () => {
  const { hub, call } = await connect((await mirror(["chat-plus/preview"])).url, { headers });
  expect(hub.manifest()[0]!.tools[0]).toMatchObject({ openWorld: true, readOnly: false, meta: { a: 1 } });
  const _meta = { mark: 7 };
  expect((await call("t", {}, { _meta }))._meta).toEqual({ method: "tools/call", got: 7 });
  expect(await hub.request("s", "chat-plus/preview", {}, { signal, _meta })).toMatchObject({
    _meta: { method: "chat-plus/preview", got: 7 },
  });
  await expect(hub.request("s", "other/thing", {}, { signal })).rejects.toThrow();
});

test("only the gateway's own server can pass for a folder", async () => {
  const { hub } = await connect((await mirror()).url, { headers });
  expect(hub.manifest()[0]!.tools[0]!.meta).toEqual({ a: 1 });
  await expect(hub.request("s", "chat-plus/preview", {}, { signal })).rejects.toThrow();
});

test("instructions are written only when asked for, and outlast the background", async () => {
  const { url, state } = await mirror();
  const store = memoryStore();
  const { hub, call } = await connect(url, { headers }, { store });
  await call("t");
  expect(hub.manifest()[0]!.instructions).toBe("On branch main 1");
  state.instructions = "On branch fix";
  await hub.refreshInstructions("s");
  await hub.discover("s");
  expect(hub.manifest()[0]!.instructions).toBe("On branch fix 2");

  const restarted = createHub({ store });
  await restarted.configure([serverSettings(url, { headers })]);
  expect(restarted.manifest()).toEqual(hub.manifest());
});

test("a stdio server's prompts and instructions arrive over both transports", async () => {
  const { origin } = await gatewayWith({ servers: { all: official("everything") } });
  for (const [path, transport] of [
    ["mcp", "auto"],
    ["sse", "sse"],
  ] as const) {
    const { hub } = await connect(`${origin}/api/v2/${path}/all`, { headers, transport });
    expect(hub.manifest()[0]).toMatchObject({
      hasPrompts: true,
      instructions: expect.stringContaining("Everything"),
    });
    const prompt = (await hub.listPrompts("s", signal)).find(({ name }) => name === "args-prompt");
    expect(prompt?.arguments).toMatchObject([
      { name: "city", required: true },
      { name: "state", required: false },
    ]);
    expect(await hub.getPrompt("s", "args-prompt", { city: "苏州" }, { signal })).toEqual([
      { role: "user", content: [{ type: "text", text: expect.stringContaining("苏州") }] },
    ]);
  }
});

test("the last line of a long stderr reaches the user", async () => {
  const script = 'console.error("noise\\n".repeat(2000) + "No such database"); process.exitCode = 1';
  const { origin } = await gatewayWith({
    servers: { s: { command: process.execPath, args: ["-e", script] } },
  });
  const { status } = await connect(`${origin}/api/v2/mcp/s`, { headers });
  expect(status).toHaveProperty("cause.args.1", expect.stringMatching(/could not start.*No such database$/s));
});

/** Echoes the id of a call as it stood in the text, and never parses it as a number. */
const ID_SERVER = String.raw`require("readline").createInterface(process.stdin).on("line", (line) => {
  const { id, method } = JSON.parse(line);
  const written = /"order":([^,}]+)/.exec(line)?.[1];
  const result = {
    initialize: '{"protocolVersion":"2025-06-18","capabilities":{"tools":{}},"serverInfo":{"name":"s","version":"1"}}',
    "tools/list": '{"tools":[{"name":"t","inputSchema":{"type":"object"}}]}',
    "tools/call": '{"content":[{"type":"text","text":' + JSON.stringify(written) + '}],"structuredContent":{"order":' + written + "}}",
  }[method];
  if (result) process.stdout.write('log line\n{"jsonrpc":"2.0","id":' + id + ',"result":' + result + "}\r\n");
})`;

test("an integer past 2^53 keeps its digits both ways, also through a relayed URL", async () => {
  const inner = await gatewayWith({ servers: { s: { command: process.execPath, args: ["-e", ID_SERVER] } } });
  const url = `${inner.origin}/api/v2/mcp/s`;
  const outer = await gatewayWith({
    servers: { s: { url, transport: "auto", headers } },
    stateFolder: scratch(),
  });
  const order = markInteger("1234567890123456789");
  for (const address of [url, url.replace("/mcp/", "/sse/"), `${outer.origin}/api/v2/mcp/s`]) {
    const { call } = await connect(address, {
      headers,
      transport: address.includes("/sse/") ? "sse" : "auto",
    });
    expect(await call("t", { order })).toEqual({
      content: [{ type: "text", text: "1234567890123456789" }],
      structuredContent: { order },
    });
  }
});

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Client, SSEClientTransport, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { type GatewayOptions, startGateway } from "../../src/companion/gateway/gateway.ts";

export const TOKEN = "test-token";
export const AUTHORIZATION = { authorization: `Bearer ${TOKEN}` };
export const SOON = { timeout: 20_000, interval: 20 };

export function official(name: "everything" | "filesystem", ...args: string[]) {
  const entry = packagePath(`node_modules/@modelcontextprotocol/server-${name}/dist/index.js`);
  return { command: process.execPath, args: [entry, ...args] };
}

export function probe(...flags: string[]) {
  return {
    command: process.execPath,
    args: [join(import.meta.dirname, "gateway-probe-server.mjs"), ...flags],
  };
}

/** A folder with these files, removed after the test. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "chat-plus-gateway-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

export async function openGateway(options: Partial<GatewayOptions>) {
  const logged: string[] = [];
  const log = (message: string) => void logged.push(message);
  const gateway = await startGateway({
    servers: {},
    skillFolders: [],
    port: 0,
    token: TOKEN,
    log,
    ...options,
  });
  return { ...gateway, logged };
}

/** A gateway for one test. */
export async function gatewayWith(options: Partial<GatewayOptions>) {
  const gateway = await openGateway(options);
  onTestFinished(() => gateway.close());
  return gateway;
}

export const KINDS = ["2026-07-28", "session", "sse"] as const;

interface ConnectOptions {
  kind?: (typeof KINDS)[number];
  /** Fills in a form. Without it, the client does not support elicitation. */
  answer?(params: any): any;
}

/** The SDK's client, closed after the test. `heard` collects the methods of its notifications. */
export async function connect({ origin }: { origin: string }, name: string, options: ConnectOptions = {}) {
  const { kind = "2026-07-28", answer } = options;
  const client = new Client(
    { name: "test", version: "1" },
    {
      capabilities: answer ? { elicitation: { form: {} } } : {},
      ...(kind === "2026-07-28" && { versionNegotiation: { mode: "auto" } }),
    },
  );
  if (answer) client.setRequestHandler("elicitation/create", ({ params }) => answer(params));
  const heard: string[] = [];
  client.fallbackNotificationHandler = async ({ method }) => void heard.push(method);
  const url = new URL(`${origin}/api/v2/${kind === "sse" ? "sse" : "mcp"}/${encodeURIComponent(name)}`);
  const Transport = kind === "sse" ? SSEClientTransport : StreamableHTTPClientTransport;
  onTestFinished(() => client.close());
  await client.connect(new Transport(url, { requestInit: { headers: AUTHORIZATION } }));

  async function text(tool: string, args = {}, callOptions = {}) {
    const { content, isError } = await client.callTool({ name: tool, arguments: args }, callOptions);
    const joined = content.map((part: any) => part.text).join("\n");
    if (isError) throw new Error(joined);
    return joined;
  }
  const json = async (...call: Parameters<typeof text>) => JSON.parse(await text(...call));
  return { client, heard, text, json };
}

/** A killed orphan stays a zombie where nothing reaps it, as in a container. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
  } catch {
    return false;
  }
  return !spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout?.includes("Z");
}

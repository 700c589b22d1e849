// The folder tools, measured through the built command and HTTP, as the extension reaches them.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { rgPath } from "@vscode/ripgrep";
import { packagePath } from "../src/companion/cli/package-root.ts";
import { gatewayServerUrl } from "../src/core/mcp/pairing.ts";
import { median } from "./measures.ts";

const FILES = 50_000;
const ROUNDS = { search: 15, edit: 200 };
const TOKEN = "bench";
const LINE = `${"x".repeat(127)}\n`;
const LINES_IN_A_GIGABYTE = 2 ** 30 / LINE.length;

type Call = (name: string, args?: Record<string, unknown>) => Promise<string>;

function makeTree(root: string, files: number): string {
  const source = "export function add(a, b) {\n  return a + b;\n}\n".repeat(40);
  for (let index = 0; index < files; index++) {
    const path = join(root, `p${index % 50}`, `m${index % 1000}`, `f${index}.js`);
    if (index < 1000) fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, `${source}${index % 500 === 0 ? "// needle\n" : ""}`);
  }
  return root;
}

function makeGigabyte(path: string): void {
  const megabyte = Buffer.from(LINE.repeat(LINES_IN_A_GIGABYTE / 1024));
  for (let count = 0; count < 1024; count++) fs.appendFileSync(path, megabyte);
}

/** The tasks take turns, so that a drift of the machine reaches all alike. The first round only warms up. */
async function mediansMs(rounds: number, ...tasks: (() => Promise<unknown>)[]): Promise<number[]> {
  const samples = tasks.map((): number[] => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      if (round > 0) samples[index]?.push(performance.now() - start);
    }
  }
  return samples.map(median);
}

function ratio(ms = Number.NaN, floor = Number.NaN, floorName: string): string {
  return `${ms.toFixed(1)} ms, ${floorName} ${floor.toFixed(1)} ms (${(ms / floor).toFixed(2)}x)`;
}

function expectLines(text: string, count: number): void {
  if (text.trimEnd().split("\n").length !== count)
    throw new Error(`Expected ${count} lines:\n${text.slice(0, 500)}`);
}

async function search(call: Call, root: string): Promise<string> {
  const [ours, alone] = await mediansMs(
    ROUNDS.search,
    async () => expectLines(await call("search", { pattern: "needle" }), FILES / 500),
    async () =>
      expectLines(
        (await promisify(execFile)(rgPath, ["-n", "needle", "."], { cwd: root })).stdout,
        FILES / 500,
      ),
  );
  return `search in 50,000 files ${ratio(ours, alone, "ripgrep alone")}`;
}

async function editAndUndo(large: Call, small: Call): Promise<string> {
  const edits = [{ path: "p0/m0/f0.js", oldText: "needle", newText: "thread" }];
  const tasks = [large, small].flatMap((call) => [() => call("edit", { edits }), () => call("undo")]);
  const [editLarge, undoLarge, editSmall, undoSmall] = await mediansMs(ROUNDS.edit, ...tasks);
  return `edit there ${ratio(editLarge, editSmall, "in 10 files")}\n  undo there ${ratio(undoLarge, undoSmall, "in 10 files")}`;
}

/** The kernel's high-water mark, which no sampling can miss. */
async function readFromGigabyte(call: Call, root: string, pid: number): Promise<string> {
  if (process.platform !== "linux") return "100 lines of 1 GB: measured on Linux only";
  const megabytes = (field: string): number =>
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) /
    1024;
  makeGigabyte(join(root, "huge.log"));
  fs.writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const before = megabytes("VmRSS");
  const start = performance.now();
  expectLines(await call("read", { path: "huge.log", offset: LINES_IN_A_GIGABYTE - 99, limit: 100 }), 100);
  const ms = performance.now() - start;
  return `the last 100 lines of 1 GB ${(megabytes("VmHWM") - before).toFixed(1)} MB added, ${ms.toFixed(0)} ms`;
}

export async function measureWorkspace(): Promise<string> {
  execFileSync(process.execPath, [packagePath("scripts", "build", "cli.mjs")]);
  const scratch = fs.mkdtempSync(join(tmpdir(), "chat-plus-bench-"));
  const [large, small] = [makeTree(join(scratch, "large"), FILES), makeTree(join(scratch, "small"), 10)];
  const gateway = spawn(
    process.execPath,
    [
      packagePath("dist", "cli", "main.js"),
      "gateway",
      "--port",
      "0",
      "--workspace",
      large,
      "--workspace",
      small,
    ],
    {
      env: { ...process.env, CHAT_PLUS_TOKEN: TOKEN, XDG_STATE_HOME: scratch, XDG_CONFIG_HOME: scratch },
      stdio: ["ignore", "pipe", "inherit"],
    },
  );
  const closed = once(gateway, "close");
  const clients: Client[] = [];
  try {
    const origin = /http:\/\/[\d.]+:\d+/.exec(
      String(await Promise.race([once(gateway.stdout, "data"), closed])),
    )?.[0];
    if (!origin || !gateway.pid) throw new Error("The gateway did not start.");
    const connect = async (server: string): Promise<Call> => {
      const client = new Client({ name: "bench", version: "1" }, { versionNegotiation: { mode: "auto" } });
      clients.push(client);
      const requestInit = { headers: { authorization: `Bearer ${TOKEN}` } };
      await client.connect(
        new StreamableHTTPClientTransport(new URL(gatewayServerUrl(origin, server)), { requestInit }),
      );
      return async (name, args) => {
        const { content, isError } = await client.callTool({ name, arguments: args });
        const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
        if (isError) throw new Error(text);
        return text;
      };
    };
    const [inLarge, inSmall] = [await connect("workspace"), await connect("workspace-small")];
    const figures = [
      await search(inLarge, large),
      await editAndUndo(inLarge, inSmall),
      await readFromGigabyte(inSmall, small, gateway.pid),
    ];
    return figures.map((line) => `\n  ${line}`).join("");
  } finally {
    await Promise.all(clients.map((client) => client.close()));
    gateway.kill();
    await closed;
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { loadToken } from "../../../src/companion/gateway/token.ts";
import { readPairingLink } from "../../../src/core/mcp/pairing.ts";
import { runCli, startCli } from "../../support/cli.ts";
import { connect, gatewayWith, isRunning, probe, SOON, scratch, TOKEN } from "../../support/gateway.ts";

const env = { CHAT_PLUS_TOKEN: TOKEN };
const LINK = /^http:\S+\/pair#\S+(?=\n)/m;

async function start(args: string[], cwd?: string) {
  const cli = startCli(["gateway", "--port", "0", ...args], { cwd, env });
  onTestFinished(async () => void (await cli.stop()));
  return { ...cli, pairing: readPairingLink(new URL(await cli.waitFor(LINK)))! };
}

test("one link pairs the config's servers and all skills, and what is broken is reported", async () => {
  const cwd = scratch({
    "mcp.json": JSON.stringify({ mcpServers: { probe: probe(), broken: {} } }),
    "one/a/SKILL.md": "---\nname: a\ndescription: A\n---\nAlpha",
    "two/SKILL.md": "---\nname: two\ndescription: B\n---\nBeta",
  });
  const { pairing, output } = await start(
    ["--config", "mcp.json", "--skills", "one", "--skills", "two/"],
    cwd,
  );
  expect(pairing).toEqual({
    origin: expect.stringContaining("//127.0.0.1:"),
    token: TOKEN,
    servers: ["probe", "skills"],
  });
  const { text } = await connect(pairing, "skills");
  expect([await text("a"), await text("two")]).toEqual([
    expect.stringMatching(/^Alpha\n/),
    expect.stringMatching(/^Beta\n/),
  ]);
  expect(output.stderr).toContain('Skipped the server "broken" (mcp.json, line 1)');
});

test.each(["SIGINT", "SIGKILL"] as const)("no process is left after %s", async (signal) => {
  const cwd = scratch({ "mcp.json": JSON.stringify({ mcpServers: { probe: probe("--stubborn") } }) });
  const { pairing, stop } = await start(["--config", "mcp.json"], cwd);
  const { json } = await connect(pairing, "probe", { kind: "session" });
  const pids = [(await json("status")).pid, await json("fork")];
  expect((await stop(signal)).code).toBe(signal === "SIGINT" ? 0 : null);
  await expect.poll(() => pids.map(isRunning), SOON).toEqual([false, false]);
});

test("with no options it serves the sample skills", async () => {
  const { pairing } = await start([]);
  expect(await (await connect(pairing, "skills")).text("time-zones")).toContain("scripts/zones.mjs");
});

test("npm run cli takes paths from where it was typed, and passes a signal on", async () => {
  const cwd = scratch({ "a/SKILL.md": "---\nname: a\ndescription: A\n---\n" });
  const args = [
    "--prefix",
    packagePath(),
    "run",
    "-s",
    "cli",
    "--",
    "gateway",
    "--port",
    "0",
    "--skills",
    "a",
  ];
  const npm = spawn("npm", args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void npm.kill());
  const [first] = await once(npm.stdout, "data");
  expect(String(first)).toMatch(/^The gateway is running.*Skills: +a\n/s);
  npm.kill("SIGTERM");
  const { origin } = new URL(LINK.exec(String(first))![0]);
  await expect.poll(() => fetch(origin).catch(() => "closed"), SOON).toBe("closed");
});

test("bad input ends the command with the cause and no link", async () => {
  const cwd = scratch({ "bad.json": "{\n,", "empty.json": '{ "mcpServers": {} }' });
  const { port } = new URL((await gatewayWith({ servers: { probe: probe() } })).origin);
  for (const [args, message] of [
    [["--port", port], `Port ${port} is in use`],
    [["--port", "http"], "Give a number from 0 to 65535"],
    [["--port", "0", "--config", "bad.json"], "Cannot use the config bad.json: Line 2"],
    [["--port", "0", "--config", "empty.json"], "There is nothing to serve"],
  ] as const) {
    const result = await runCli(["gateway", ...args], { cwd, env });
    expect(result).toMatchObject({ code: 1, stdout: "", stderr: expect.stringContaining(message) });
  }
});

test("the token is generated once, and kept for its owner alone", async () => {
  const home = { XDG_CONFIG_HOME: scratch() };
  const file = join(home.XDG_CONFIG_HOME, "chat-plus/gateway-token");
  const token = await loadToken(home);
  expect(token).toMatch(/^[\w-]{43}$/);
  expect(await loadToken({ XDG_CONFIG_HOME: scratch() })).not.toBe(token);

  chmodSync(file, 0o644);
  expect(await loadToken({ ...home, CHAT_PLUS_TOKEN: "" })).toBe(token);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await loadToken({ ...home, CHAT_PLUS_TOKEN: "mine" })).toBe("mine");
  expect(readFileSync(file, "utf8")).toBe(`${token}\n`);

  await expect(loadToken({ CHAT_PLUS_TOKEN: "two words" })).rejects.toThrow("CHAT_PLUS_TOKEN cannot be used");
  writeFileSync(file, "");
  await expect(loadToken(home)).rejects.toThrow("Delete the file to get a new one");
});

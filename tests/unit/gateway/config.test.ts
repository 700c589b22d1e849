import { homedir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadConfig } from "../../../src/companion/gateway/config/load.ts";
import { scratch } from "../../support/gateway.ts";

afterEach(() => void vi.unstubAllEnvs());

async function load(content: string | Uint8Array) {
  const logged: string[] = [];
  const servers = await loadConfig(join(scratch({ "mcp.json": content }), "mcp.json"), (line) =>
    logged.push(line),
  );
  return { servers, logged };
}

const COMMENTED = `{
  // From Claude Desktop
  "globalShortcut": "",
  "mcpServers": {
    "文件": { "command": "npx", "args": ["-y", "http://a//b", 8080,], "env": { "DEBUG": true }, "autoApprove": [], },
    /* Not today */ "off": { "command": "x", "disabled": true },
  },
}`;

test.each([
  ["UTF-8", Buffer.from(COMMENTED)],
  ["UTF-8 with a BOM and CRLF", Buffer.from(`\ufeff${COMMENTED.replaceAll("\n", "\r\n")}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${COMMENTED}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${COMMENTED}`, "utf16le").swap16()],
])("comments and trailing commas are read in %s", async (_, bytes) => {
  expect(await load(bytes)).toEqual({
    servers: { 文件: { command: "npx", args: ["-y", "http://a//b", "8080"], env: { DEBUG: "true" } } },
    logged: [],
  });
});

test("VS Code's format is read, with its variables", async () => {
  vi.stubEnv("API_KEY", "$&key");
  const entry = {
    type: "stdio",
    command: "~/bin/server",
    args: ["${workspaceFolder}", "${userHome}/x", "${UNSET_HERE:-plain}", "$5", "a~"],
    env: { A: "${env:API_KEY}", B: "Bearer ${input:api-key}" },
    cwd: "~",
  };
  expect((await load(JSON.stringify({ servers: { s: entry } }))).servers.s).toEqual({
    command: `${homedir()}/bin/server`,
    args: [process.cwd(), `${homedir()}/x`, "plain", "$5", "a~"],
    env: { A: "$&key", B: "Bearer $&key" },
    cwd: homedir(),
  });
});

test.each([
  ['{ "mcpServers": {\n "a": { "command": "x" }\n "b": {} } }', "Line 3, column 2: A comma is missing"],
  [
    '{ "mcpServers": {\n "a": { "command": "C:\\Program Files" } } }',
    "Line 2, column 20: The text holds a single backslash",
  ],
  ["{\r\n “mcpServers”: {} }", 'Line 2, column 2: JSON does not allow "“"'],
  ['{ "mcpServers": {', 'A "}" is missing'],
  ['{ "mcpServers": [] }', "Line 1: servers go in an object"],
  ['{ "mcp_servers": {} }', 'no "mcpServers" key'],
  ["", 'no "mcpServers" key'],
  [Buffer.from('{\n"caf\xe9": 1}', "latin1"), "Line 2 of the file is not UTF-8"],
  [" ".repeat(10 * 1024 * 1024 + 1), "limit of 10 MB"],
])("a bad file is named, with the place and the fix (%#)", async (content, message) => {
  const error = await load(content).catch((thrown) => thrown);
  expect(error.message).toMatch(/^Cannot use the config .*mcp\.json: /);
  expect(error.message).toContain(message);
});

test("a missing file and a folder are told apart", async () => {
  await expect(loadConfig(join(scratch(), "absent.json"), () => {})).rejects.toThrow("does not exist");
  await expect(loadConfig(scratch(), () => {})).rejects.toThrow("is a folder");
});

test.each([
  ['"bad": "npx"', 'must be an object with a "command"'],
  ['"bad": {}', '"command" must be the program to run'],
  ['"bad": { "command": "x", "args": "-y a" }', '"args" must be a list'],
  ['"bad": { "command": "x", "args": ["a", {}] }', '"args[1]" must be text'],
  ['"bad": { "command": "x", "env": { "KEY": null } }', '"env.KEY" must be text'],
  ['"bad": { "command": "x", "arguments": [] }', 'Rename it to "args"'],
  ['"bad": { "command": "x", "args": ["C:\\temp\\new"] }', '"args[0]" has a single backslash'],
  ['"bad": { "command": "x", "args": ["${env:UNSET_HERE}"] }', "Set the environment variable UNSET_HERE"],
  ['"bad": { "url": "http://127.0.0.1:1/mcp" }', "Add it in the extension"],
  ['"good": { "command": "y" }', "has the same name"],
  ['"..": { "command": "y" }', "cannot stand in a URL"],
])("the entry %s is reported, and the rest are served", async (entry, message) => {
  const { servers, logged } = await load(`{ "mcpServers": {\n"good": { "command": "x" },\n${entry} } }`);
  expect(servers).toEqual({ good: { command: "x", args: [], env: {} } });
  expect(logged).toEqual([expect.stringContaining(message)]);
  expect(logged[0]).toContain("mcp.json, line 3");
});

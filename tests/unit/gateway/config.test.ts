import { homedir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { loadConfig, loadSkillVariables } from "../../../src/companion/gateway/config/load.ts";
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
  ['{ "mcpServers": {', 'A "}" is missing'],
  ['{ "theme": "dark" }', "No server was found"],
  ["", "No server was found"],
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
  ['"bad": "npx"', 'neither a "url" nor a "command"'],
  ['"bad": {}', 'neither a "url" nor a "command"'],
  ['"bad": { "command": "x", "args": "-y a" }', '"args" must be a list'],
  ['"bad": { "command": "x", "args": ["a", {}] }', '"args[1]" must be text'],
  ['"bad": { "command": "x", "env": { "KEY": null } }', '"env.KEY" must be text'],
  ['"bad": { "command": "x", "arguments": [] }', 'Put its values under "args"'],
  ['"bad": { "command": "x", "args": ["C:\\temp\\new"] }', '"args[0]" has a single backslash'],
  ['"bad": { "command": "x", "args": ["${env:UNSET_HERE}"] }', "Set the environment variable UNSET_HERE"],
  ['"bad": { "command": "x", "env": { "KEY": "<YOUR_TOKEN>" } }', "<YOUR_TOKEN> stands for a value of yours"],
  ['"bad": { "command": "x", "args": ["%UNSET_HERE%"] }', "Set the environment variable UNSET_HERE"],
  ['"bad": { "url": "http://127.0.0.1:1/mcp?key=YOUR_KEY" }', "YOUR_KEY stands for"],
  ['"good": { "command": "y" }', "appears again"],
  ['"..": { "command": "y" }', "cannot stand in a URL"],
])("the entry %s is reported, and the rest are served", async (entry, message) => {
  const { servers, logged } = await load(`{ "mcpServers": {\n"good": { "command": "x" },\n${entry} } }`);
  expect(servers).toEqual({ good: { command: "x", args: [], env: {} } });
  expect(logged).toEqual([expect.stringContaining(message)]);
  expect(logged[0]).toContain("mcp.json, line 3");
});

test("a shell's and Windows' variables are filled in, and what only looks like one is left", async () => {
  const kept = ["pa$$W0RD", "100%", "%Y%m%d", "%E6%96%87", "<div>", "$2b$10$ABC", "${a + b}"];
  const servers = {
    s: {
      command: "x",
      args: ["$HOME/a", "--dir=%USERPROFILE%", "--in=~/b", "Key:${OWN}", ...kept],
      env: { OWN: "k" },
    },
    shell: { command: "bash", args: ["-l", "-c", "N=1; echo $NUMBER"] },
  };
  expect((await load(JSON.stringify({ servers }))).servers).toMatchObject({
    s: { args: [`${homedir()}/a`, `--dir=${homedir()}`, `--in=${homedir()}/b`, "Key:k", ...kept] },
    shell: servers.shell,
  });
});

test.each([
  '{"servers":[{"name":"s","command":"x"}]}',
  '{"s":{"command":"x"}}',
  '"s": {"command":"x"},',
  '{"name":"s","command":"x"}',
  '```json\n{"mcpServers":{"s":{"command":"x"}}}\n```',
  '"mcpServers": {"s":{"command":"x"}}',
  "claude mcp add s -- x",
])("what the panel reads, the gateway reads: %s", async (text) => {
  expect(await load(text)).toEqual({ servers: { s: { command: "x", args: [], env: {} } }, logged: [] });
});

test("a URL entry is relayed with its token, and Skills get their variables", async () => {
  vi.stubEnv("NOTES_TOKEN", "t");
  const text =
    '[mcp_servers.notes]\nurl = "https://a.example/mcp"\nbearer_token_env_var = "NOTES_TOKEN"\n[mcp_servers.skills.env]\nKEY = "${NOTES_TOKEN}"';
  const notes = { url: "https://a.example/mcp", transport: "auto", headers: { Authorization: "Bearer t" } };
  expect(await load(text)).toEqual({ servers: { notes }, logged: [] });
  expect(await loadSkillVariables(join(scratch({ c: text }), "c"), () => {})).toEqual({ KEY: "t" });
});

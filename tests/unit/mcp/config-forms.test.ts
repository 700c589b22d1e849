import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { decodeConfig } from "../../../src/core/lib/decode-text.ts";
import { commandLineOf, fillLocal, parseServerList } from "../../../src/core/mcp/server-list.ts";

const url = "https://mcp.notes.example/mcp";
const headers = { Authorization: "Bearer t0k" };
const notes = { name: "notes", url, transport: "auto", headers, enabled: true };
const files = {
  name: "files",
  command: "npx",
  args: ["-y", "server-files", "D:\\我的 文件"],
  env: { A: "1" },
  enabled: true,
};
const program = { command: files.command, args: files.args, env: files.env };
const http = { transport: "streamable-http" };
const json = (value: unknown) => JSON.stringify(value, null, 2);
const base64 = (value: unknown) => Buffer.from(JSON.stringify(value)).toString("base64");
const escaped = (value: unknown) => encodeURIComponent(JSON.stringify(value));
const problemsOf = (text: string) => parseServerList(text).problems.map((problem) => translate(problem));

const FORMS: [string, string, object?, object?][] = [
  ["Claude Desktop", json({ mcpServers: { files: program, notes: { url, headers } } })],
  ["requestInit", json({ mcpServers: { files: program, notes: { url, requestInit: { headers } } } })],
  [
    "Codex",
    `model = "o3" # it's mine\n\n[mcp_servers.files]\ncommand = "npx"\nargs = ["-y", "server-files", 'D:\\我的 文件']\n` +
      `[mcp_servers.files.env]\nA = 1\n\n[mcp_servers."notes"]\nurl = "${url}"\nhttp_headers = { Authorization = "Bearer t0k" }\n`,
  ],
  [
    "Zed",
    `// It's "Zed\n${json({ context_servers: { files: { command: { path: "npx", args: files.args, env: files.env } }, notes: { url, headers } } })}`,
  ],
  [
    "OpenCode",
    json({
      mcp: {
        files: { type: "local", command: ["npx", ...files.args], environment: files.env },
        notes: { type: "remote", url, headers },
      },
    }),
  ],
  [
    "Cherry Studio",
    json({
      mcpServers: {
        Xy1: { name: "files", isActive: true, baseUrl: "", disabledTools: ["rm"], ...program },
        Zq2: { name: "notes", isActive: false, type: "streamableHttp", baseUrl: url, command: "", headers },
      },
    }),
    { excludeTools: ["rm"] },
    { ...http, enabled: false },
  ],
  [
    "Claude Code",
    json({
      projects: {
        "/a": { mcpServers: { files: program } },
        "/b": { mcpServers: { files: program, notes: { url, headers } }, disabledMcpServers: ["notes"] },
      },
    }),
    { project: "/a" },
    { enabled: false },
  ],
  [
    "claude mcp add",
    `$ claude mcp add files -s user -e A=1 -- npx -y server-files "D:\\我的 文件"\n# And\nclaude mcp add --transport http notes ${url} \\\n  --header "Authorization: Bearer t0k"`,
    {},
    http,
  ],
  [
    "add-json",
    `claude mcp add-json files '${JSON.stringify(program)}'\nclaude mcp add-json notes '${json({ url, headers })}'`,
  ],
  [
    "a README",
    `Run this:\n\`\`\`sh\nA=1 npx -y server-files 'D:\\我的 文件'\n\`\`\`\nor:\n\`\`\`\ngemini mcp add notes ${url} -H "Authorization: Bearer t0k"\n\`\`\``,
  ],
  [
    "Cursor's links",
    `cursor://anysphere.cursor-deeplink/mcp/install?name=files&config=${base64({ command: 'npx -y server-files "D:\\我的 文件"', env: files.env })}\n` +
      `[![Add](https://cursor.com/a.svg)](https://cursor.com/en/install-mcp?name=notes&config=${encodeURIComponent(base64({ notes: { url, headers } }))})`,
  ],
  [
    "VS Code's links",
    `vscode:mcp/install?${escaped({ name: "files", ...program })}\nhttps://insiders.vscode.dev/redirect/mcp/install?name=notes&config=${escaped({ url, headers })}`,
  ],
];

const TYPOGRAPHY: [string, (text: string) => string][] = [
  ["as it is", (text) => text],
  ["with no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
  ["with curly quotes", (text) => text.replace(/"([^"\n]*)"/g, "“$1”")],
  ["with only closing quotes curled", (text) => text.replace(/"([^"\n]*)"(?=[,:\]\n])/g, '"$1”')],
  [
    "with full-width marks",
    (text) =>
      text.replace(/"[:,]/g, (found) => `"${found[1] === ":" ? "：" : "，"}`).replace(/^ {2}/gm, "\u3000"),
  ],
  ["in GBK, from Windows", (text) => decodeConfig(iconv.encode(text.replaceAll("\n", "\r\n"), "gbk"))],
];

describe.each(FORMS)("%s", (_, text, local = {}, remote = {}) => {
  test.each(TYPOGRAPHY)("%s", (_name, change) => {
    expect(parseServerList(change(text))).toEqual({
      local: [{ ...files, ...local }],
      remote: [{ ...notes, ...remote }],
      placeholders: [],
      localPlaceholders: [],
      problems: [],
    });
  });
});

test("marks inside a value are the user's own", () => {
  const said = "他说：“你好”，再见\u3000it’s";
  for (const text of [
    json({ command: "x", args: [said] }),
    `｛“command”：“x”，“args”：［“${said}”］｝`,
    `{"command"："x"，"args"：["${said}"]}`,
  ]) {
    expect(parseServerList(text).local[0]?.args).toEqual([said]);
  }
});

test("JSON is found after a sentence, and beside a command in a README", () => {
  const config = json({ mcpServers: { notes: { url, headers } } });
  expect(parseServerList(`Add this to your config:\n${config}`)).toMatchObject({
    remote: [notes],
    problems: [],
  });
  expect(parseServerList(`\`\`\`sh\nuvx git\n\`\`\`\nOr:\n\`\`\`json\n${config}\n\`\`\``)).toMatchObject({
    remote: [notes],
    local: [{ name: "git" }],
    problems: [],
  });
});

test("what an app switches off beside its list stays off", () => {
  const servers = { a: { url }, b: { url } };
  const expected = [{ enabled: true, excludeTools: ["rm"] }, { enabled: false }];
  expect(
    parseServerList(json({ mcpServers: servers, excludeTools: ["rm"], mcp: { excluded: ["b"] } })).remote,
  ).toMatchObject(expected);
  expect(
    parseServerList(json({ mcp: servers, tools: { a_rm: false, a_ls: true, "b*": false } })).remote,
  ).toMatchObject(expected);
});

test("numbers keep their digits", () => {
  const { local } = parseServerList('{"command":"x","args":[1.10],"env":{"CHAT":1234567890123456789}}');
  expect(local).toMatchObject([{ args: ["1.10"], env: { CHAT: "1234567890123456789" } }]);
});

test.each([
  [
    "npx -y @modelcontextprotocol/server-filesystem D:\\notes\\ \\\\nas\\my",
    "filesystem",
    ["-y", "@modelcontextprotocol/server-filesystem", "D:\\notes\\", "\\\\nas\\my"],
  ],
  [
    'uvx mcp-server-git --repository "D:\\new repo\\"',
    "git",
    ["mcp-server-git", "--repository", "D:\\new repo\\"],
  ],
  ["npx –y @playwright/mcp@latest —headless。", "playwright", ["-y", "@playwright/mcp@latest", "--headless"]],
  [
    "node /srv/weather/build/index.js My\\ Notes # a comment",
    "weather",
    ["/srv/weather/build/index.js", "My Notes"],
  ],
  [
    "docker run -i -e KEY ghcr.io/acme/tracker-mcp:2",
    "tracker",
    ["run", "-i", "-e", "KEY", "ghcr.io/acme/tracker-mcp:2"],
  ],
  ["claude mcp add db npx -y db-server -s user --port 1", "db", ["-y", "db-server", "--port", "1"]],
  ["codex mcp add db -- npx db http://a/?b=1&c=2", "db", ["db", "http://a/?b=1&c=2"]],
])("the line %s", (line, name, args) => {
  expect(parseServerList(line)).toMatchObject({ local: [{ name, args }], problems: [] });
});

test("any program is taken only where a command is asked for", () => {
  expect(parseServerList("my-tool --stdio").local).toEqual([]);
  expect(parseServerList("my-tool --stdio", { anyProgram: true }).local).toMatchObject([
    { command: "my-tool" },
  ]);
});

test.each([
  `${url}。`,
  `${url}.`,
  `<${url}>`,
  `服务地址：${url}，请复制`,
  `（${url}）。`,
  `[Notes](${url})`,
  url.replace(":", "："),
  url.replace("https://", ""),
  `${json({ url })},`,
  json({ url: `${url}。` }),
])("%s is the URL alone", (text) => expect(parseServerList(text).remote).toMatchObject([{ url }]));

test("a pairing link ends before the sentence does", () => {
  const { remote } = parseServerList("链接：http://127.0.0.1:8765/pair#token=t&server=files。请粘贴");
  expect(remote).toMatchObject([{ name: "files" }]);
});

test.each([
  ["https://github.com/acme/tracker-mcp", "a page about a server"],
  [json({ servers: { a: { url: "https://www.npmjs.com/package/tracker" } } }), "a page about a server"],
  ["cd x\nnpx a", "Line 1 is not"],
  ["npx a && npx b", "cannot be read at &&"],
  ['npx a "b', 'cannot be read at "'],
  ["claude mcp add --what x -- npx a", "The option --what"],
  [
    `cursor://anysphere.cursor-deeplink/mcp/install?name=a&config=${base64(program).slice(0, 30)}`,
    "cut short",
  ],
  ['[mcp_servers.a]\ncommand = "C:\\Program Files\\x"', "Line 2, column"],
  ['[mcp_servers.a]\ncommand = "x"\n[mcp_servers.b]\nargs = "y"', '"b" on line 3'],
])("%s is refused", (text, message) => {
  expect(problemsOf(text)).toEqual([expect.stringContaining(message)]);
});

test.each([
  "https://gitlab.com/api/v4/mcp",
  "https://api.githubcopilot.com/mcp/",
  "https://gitmcp.io/a/b",
  "https://a.example/%C3ABC%20/mcp",
])("%s is a server", (address) =>
  expect(parseServerList(address)).toMatchObject({ remote: [{ url: address }], placeholders: [] }),
);

describe("a single backslash", () => {
  const withArgument = (written: string) => problemsOf(`{"command":"x","args":["${written}"]}`);
  test.each([
    String.raw`--dir=D:\notes`,
    String.raw`D:\\a b\temp`,
    String.raw`%APPDATA%\npm`,
    String.raw`.\tools`,
    String.raw`\\nas\notes`,
    String.raw`src\test.py`,
    String.raw`sqlite:///C:\repo\t.db`,
  ])("in %s is reported", (written) =>
    expect(withArgument(written)).toEqual([expect.stringContaining("single backslash")]),
  );
  test.each([
    String.raw`-----BEGIN KEY-----\nabc\n`,
    String.raw`Q:\nWhy?`,
    String.raw`a\tb`,
    String.raw`import x\nx.run()`,
    String.raw`See http://a/b\nthen`,
    String.raw`D:\\notes`,
  ])("is not seen in %s", (written) => expect(withArgument(written)).toEqual([]));
});

test("a program's blanks are asked for, and its variables may be left to the gateway", () => {
  const list = parseServerList(
    'claude mcp add a -e AUTH=<YOUR_TOKEN> -- npx a $HOME/x --tag <div> "Key: ${AUTH}" $REGION',
  );
  expect(list.localPlaceholders).toMatchObject([{ id: "YOUR_TOKEN" }, { id: "REGION", optional: true }]);
  expect(fillLocal(list.local[0]!, {})).toHaveProperty("problem.key", "serverListMissingValue");
  expect(fillLocal(list.local[0]!, { YOUR_TOKEN: "t" })).toMatchObject({
    local: { env: { AUTH: "t" }, args: ["a", "$HOME/x", "--tag", "<div>", "Key: ${AUTH}", "$REGION"] },
  });
});

test("a Chinese README's blank is asked for", () => {
  expect(parseServerList(`${url}?key=您在官网上申请的key`).placeholders).toHaveLength(1);
  expect(parseServerList(`${url}?folder=您的文档`).placeholders).toEqual([]);
});

test("a command is shown with nothing hidden", () => {
  expect(commandLineOf({ command: "npx", args: ["a b", "", "x\u202e\ny"] })).toBe(
    'npx "a b" "" x\\u{202e}\\u{a}y',
  );
});

test.each([
  ["win1252", "Résumé größe São João"],
  ["shift_jis", "ドキュメント"],
  ["win1251", "Документы пользователя"],
])("%s is not taken for GBK", (encoding, text) => {
  expect(() => decodeConfig(iconv.encode(json({ command: text }), encoding))).toThrow("fileNotUnicode");
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { notice } from "../../../src/core/i18n/notice.ts";
import { decodeText } from "../../../src/core/lib/decode-text.ts";
import { writePairingLink } from "../../../src/core/mcp/pairing.ts";
import { fillPlaceholders, gatewayCommand, parseServerList } from "../../../src/core/mcp/server-list.ts";

const url = "https://mcp.notes.example/mcp";
const notes = { name: "notes", url, transport: "auto", headers: {}, enabled: true };
const listOf = (servers: unknown) => parseServerList(JSON.stringify({ mcpServers: servers }, null, 1));

describe("formats", () => {
  test.each([
    ["Claude Desktop", `{"mcpServers":{"notes":{"url":"${url}"}}}`, {}],
    [
      "Cursor",
      `{"mcpServers":{"notes":{"type":"sse","url":"${url}","headers":{"A":1,"B":"x\u00a0y"}}}}`,
      { transport: "sse", headers: { A: "1", B: "x y" } },
    ],
    [
      "VS Code",
      `// mine\n{"servers":{/* a */"notes":{"type":"http","url":"${url}",},}}`,
      { transport: "streamable-http" },
    ],
    ["VS Code's settings", `{"editor.tabSize":2,"mcp":{"servers":{"notes":{"url":"${url}"}}}}`, {}],
    [
      "Gemini CLI",
      `{"mcpServers":{"notes":{"httpUrl":"${url}","trust":true}}}`,
      { transport: "streamable-http" },
    ],
    [
      "Windsurf",
      `{"mcpServers":{"notes":{"serverUrl":"${url}","disabled":true,"autoApprove":["x"]}}}`,
      { enabled: false },
    ],
    [
      "an array",
      `{"servers":[{"name":"notes","type":"streamableHttp","url":"${url}"}]}`,
      { transport: "streamable-http" },
    ],
    ["a list without its root key", `{"notes":{"url":"${url}"}}`, {}],
    ["the inside of a list", `"notes": {"url":"${url}"},`, {}],
    ["one entry", `{"url":"${url}"}`, {}],
    ["a fenced list", `\`\`\`json\r\n{"mcpServers":{"notes":{"url":"${url}"}}}\r\n\`\`\`\r\n`, {}],
    ["a bare URL", `\uFEFF ${url}\n`, {}],
  ])("%s", (_, text, differences) => {
    expect(parseServerList(text)).toEqual({
      remote: [{ ...notes, ...differences }],
      local: [],
      placeholders: [],
      localPlaceholders: [],
      problems: [],
    });
  });

  test("URLs are named for a gateway's server or their port", () => {
    const { remote } = parseServerList(
      "http://127.0.0.1:8765/api/v2/sse/%E6%96%87%E4%BB%B6\nlocalhost:3001/mcp",
    );
    expect(remote).toMatchObject([
      { name: "文件" },
      { name: "local 3001", url: "http://localhost:3001/mcp" },
    ]);
  });

  test("command entries are kept apart, with their placeholders", () => {
    const list = listOf({
      files: { command: "npx", args: ["-y", "x"], env: { KEY: "${env:KEY}" } },
      notes: { url },
    });
    expect(list).toEqual({
      remote: [notes],
      local: [
        { name: "files", command: "npx", args: ["-y", "x"], env: { KEY: "${env:KEY}" }, enabled: true },
      ],
      localPlaceholders: [{ id: "KEY", label: "KEY", secret: true, optional: true }],
      placeholders: [],
      problems: [],
    });
    expect(gatewayCommand("my servers.json")).toBe('chat-plus gateway --config "my servers.json"');
    expect(gatewayCommand("$(x).json")).toBe("chat-plus gateway --config FILE");
  });

  test("a pairing link adds each server with the token, also amid other output", () => {
    const link = writePairingLink({
      origin: "http://127.0.0.1:8765",
      token: "a+b",
      servers: ["my files", "skills"],
    });
    const headers = { Authorization: "Bearer a+b" };
    expect(parseServerList(`Serving http://127.0.0.1:8765\nPaste this:\n  ${link}\n`).remote).toMatchObject([
      { name: "my files", url: "http://127.0.0.1:8765/api/v2/mcp/my%20files", headers },
      { name: "skills", url: "http://127.0.0.1:8765/api/v2/mcp/skills", headers },
    ]);
    expect(parseServerList(link.split("#")[0]!).problems).toEqual([notice("serverListPairingCut")]);
  });
});

describe("placeholders", () => {
  test("VS Code's inputs are asked for once, by their description", () => {
    const entry = {
      url: "${env:BASE_URL}/mcp?key=${input:key}",
      headers: { Authorization: "Bearer ${input:key}" },
    };
    const inputs = [{ id: "key", description: "Your key", password: true }];
    const list = parseServerList(JSON.stringify({ inputs, servers: { notes: entry } }));
    expect(list.placeholders).toEqual([
      { id: "BASE_URL", label: "BASE_URL", secret: false },
      { id: "key", label: "Your key", secret: true },
    ]);
    expect(fillPlaceholders(list, { BASE_URL: "https://a.example", key: " a&$&b " }).remote).toMatchObject([
      { url: "https://a.example/mcp?key=a%26%24%26b", headers: { Authorization: "Bearer a&$&b" } },
    ]);
  });

  test.each(["${TOKEN}", "$TOKEN", "<your token>", "YOUR_API_KEY"])("%s is asked for", (written) => {
    const list = listOf({ notes: { url, headers: { Authorization: `Bearer ${written}` } } });
    const filled = fillPlaceholders(list, { [list.placeholders[0]!.id]: "t" });
    expect(filled.remote[0]!.headers).toEqual({ Authorization: "Bearer t" });
  });

  test("a dollar sign inside a real token is left alone", () => {
    expect(listOf({ notes: { url: `${url}?$filter=1`, headers: { Key: "ab$CDE" } } }).placeholders).toEqual(
      [],
    );
  });

  test("a default is used, and a missing or unusable value holds back only its server", () => {
    const list = listOf({
      a: { url: "http://${HOST:-localhost}/mcp" },
      b: { url: "${B}" },
      c: { url: "${C}" },
    });
    expect(fillPlaceholders(list, { HOST: "", C: "nonsense" })).toMatchObject({
      remote: [{ name: "a", url: "http://localhost/mcp" }],
      problems: [notice("serverListMissingValue", "b", "B"), notice("serverListBadUrl", "c")],
    });
  });
});

describe("bad input", () => {
  test.each([
    [{}, notice("serverListNoAddress", "bad", 3)],
    [null, notice("serverListNoAddress", "bad", 3)],
    [{ url, headers: ["A: b"] }, notice("serverListNotObject", "bad", 3, "headers")],
    [{ url, type: "ws" }, notice("serverListBadType", "bad", 3, "ws")],
    [{ url: "file:///mcp" }, notice("serverListBadUrl", "bad")],
    [{ url: "https://me:pw@a.example" }, notice("serverListPasswordInUrl", "bad")],
    [{ url, headers: { Key: "令牌" } }, notice("serverListBadHeader", "bad", "Key")],
  ])("the entry %j is reported, and the rest is read", (bad, problem) => {
    expect(listOf({ bad, notes: { url } })).toMatchObject({ remote: [notes], problems: [problem] });
  });

  test.each([
    ['{\n "mcpServers": {\n  "a": {} "b": {}\n }\n}', notice("serverListNoComma", 3, 11)],
    [`{"servers":{"a":{"url":"${url}"},\n"a":{"url":"${url}"}}}`, notice("serverListDuplicate", "a", 2)],
    ['{"theme":"dark"}', notice("serverListEmpty")],
    ["", notice("serverListEmpty")],
  ])("%j names its fault", (text, problem) => {
    expect(parseServerList(text).problems).toEqual([problem]);
  });

  test("any text or JSON yields servers or a problem", () => {
    const texts = fc.oneof(
      fc.string(),
      fc.json(),
      fc.json().map((json) => `{"mcpServers":${json}}`),
    );
    const saysSomething = (text: string) => Object.values(parseServerList(text)).flat().length > 0;
    fc.assert(fc.property(texts, saysSomething), {
      seed: 1,
      numRuns: 500,
      examples: [["[".repeat(100_000)]],
    });
  });
});

describe("decodeText", () => {
  const text = '{"名": "é"}';
  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a BOM", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE with a BOM", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE with a BOM", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["UTF-16LE", Buffer.from(text, "utf16le")],
    ["UTF-16BE", Buffer.from(text, "utf16le").swap16()],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes)).toBe(text));

  test("refuses a legacy code page, naming the line", () => {
    expect(() => decodeText(Buffer.from('{\n"é": 1}', "latin1"))).toThrow("fileNotUnicode: 2");
  });

  test("reads 10 MB, and refuses one byte more", () => {
    const limit = 10 * 1024 * 1024;
    expect(decodeText(Buffer.alloc(limit, "a"))).toHaveLength(limit);
    expect(() => decodeText(Buffer.alloc(limit + 1, "a"))).toThrow("fileTooLarge: 10");
  });
});

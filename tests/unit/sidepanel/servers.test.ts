import { describe, expect, test } from "vitest";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { parseServerList } from "../../../src/core/mcp/server-list.ts";
import { withServer } from "../../../src/extension/sidepanel/orchestration/picker-rows.ts";
import { withName } from "../../../src/extension/sidepanel/tool-names.ts";
import { serversToPut, withoutOtherGateways } from "../../../src/extension/sidepanel/tools/pasted-servers.ts";
import { draftOf, readDraft } from "../../../src/extension/sidepanel/tools/server-draft.ts";
import { fixture } from "../settings/support.ts";

const { servers } = JSON.parse(fixture("settings-1"));

describe("the server form", () => {
  const read = (change): any => readDraft({ ...draftOf(servers[0]), ...change });
  const rows = (...pairs) => pairs.map(([name, value], index) => ({ key: `row${index}`, name, value }));

  test("trims, drops empty rows, reads full-width digits, and names a nameless server", () => {
    const headers = rows([" X-Key ", " k\n"], ["", ""]);
    const { server } = read({ name: " ", url: " https://mcp.notes.example/mcp ", timeout: "１５", headers });
    expect(server).toMatchObject({ name: "notes", url: "https://mcp.notes.example/mcp", timeoutMinutes: 15 });
    expect(server.headers).toEqual({ "X-Key": "k" });
  });

  test("has an error for each wrong field", () => {
    const headers = rows(["X-Key:", "a"], ["A", "密钥"], ["B", "1"], ["b", "2"]);
    const { errors } = read({ url: "localhost:8765", timeout: "0", headers });
    expect(Object.keys(errors)).toEqual(["row0", "row1", "row3", "url", "timeout"]);
    expect(translate(errors.timeout)).toBe("Enter a number above 0, up to 1440.");
  });
});

describe("pasting a server that is already there", () => {
  const paste = (text) => serversToPut(parseServerList(text).remote, servers);

  test("a new pairing link renews its token", () => {
    expect(paste("http://127.0.0.1:8765/pair#token=new&server=files")).toMatchObject([
      { id: "a1", name: "Files", headers: { Authorization: "Bearer new" } },
    ]);
  });

  test("a server that was switched off stays off, and at another port keeps its id and its policies", () => {
    const off = { ...servers[0], enabled: false, tools: ["read"], policies: { write: "deny" } };
    for (const port of [8765, 9000]) {
      const { remote } = parseServerList(`http://127.0.0.1:${port}/pair#token=new&server=files`);
      const { id, enabled, tools, policies } = off;
      expect(serversToPut(remote, [off])).toMatchObject([
        { id, enabled, tools, policies, url: remote[0]!.url },
      ]);
    }
  });

  test("a gateway that still answers keeps its servers", async () => {
    const { remote } = parseServerList("http://127.0.0.1:9000/pair#token=new&server=files");
    const idAfter = async (status) =>
      serversToPut(remote, await withoutOtherGateways(remote, servers, async () => status))[0]!.id;
    expect(await idAfter({ state: "failed", cause: { key: "serverNotRunning" } })).toBe("a1");
    expect(await idAfter({ state: "connected" })).not.toBe("a1");
  });

  test("the tools that a list leaves out are left out", () => {
    const entry = { url: "https://a.example/mcp", includeTools: ["a", "b"], excludeTools: ["b"] };
    expect(paste(JSON.stringify(entry))).toMatchObject([{ tools: ["a", "b"], policies: { b: "deny" } }]);
  });

  test("its bare address keeps the token", () => {
    expect(paste(servers[0].url)[0].headers).toEqual(servers[0].headers);
  });

  test("a second account at its address is a server of its own", () => {
    const { url } = servers[0];
    const ids = paste(JSON.stringify({ mcpServers: { Work: { url }, Files: { url } } })).map(({ id }) => id);
    expect(ids).toEqual([expect.not.stringMatching(/^a1$/), "a1"]);
  });
});

test("unticking and ticking again gives back a choice that takes in later tools and servers", () => {
  const some = withName("all", ["read", "write"], "write", false);
  expect(some).toEqual(["read"]);
  expect(withName(some, ["read", "write"], "write", true)).toBe("all");
  const tools = withServer(servers, "all", "a1", some);
  expect(tools).toEqual({ a1: ["read"], b2: "all" });
  expect(withServer(servers, tools, "a1", "all")).toBe("all");
});

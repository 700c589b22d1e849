import { describe, expect, test } from "vitest";
import { translate } from "../../../src/core/i18n/catalogues.ts";
import { describeChanges } from "../../../src/core/settings/backup/changes.ts";
import { readBackup } from "../../../src/core/settings/backup/read.ts";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
import { settingsSchema } from "../../../src/core/settings/schema.ts";
import { fixture, imported, refusal } from "./support.ts";

const text = fixture("full-backup-2026.04");
const mine = JSON.parse(fixture("settings-1"));
const backupOf = (local, sync?) => JSON.stringify({ kind: "chatplus-full-backup", data: { local, sync } });
const withServers = (...servers) => backupOf({ chatplus_mcp_config_v1: { servers } });

describe("a full backup", () => {
  const settings = settingsSchema.parse(imported(text));

  test("brings its servers, with aliases from their names", () => {
    expect(settings.servers).toMatchObject([
      { alias: "café_notes", tools: ["read_note", "list_notes"], transport: "streamable-http" },
      { alias: "维基", tools: "all", transport: "sse" },
    ]);
    expect(settings.servers[0].headers).toEqual({ Authorization: "Bearer fixture-token" });
  });

  test("switches on only the sites that have tools or a preset", () => {
    expect(settings.sites).toMatchObject({
      "chat.example.com": {
        script: "return {};",
        defaults: { active: true, tools: { notes: ["read_note"] } },
      },
      "quiet.example.com": { defaults: { active: false } },
    });
    expect(settings.sites["preset.example.com"].defaults).toEqual({
      active: true,
      presetId: "short",
      tools: "all",
    });
  });

  test("brings its presets and switches", () => {
    expect(settings.presets).toEqual([{ id: "short", name: "Short", content: "Answer in one line." }]);
    expect(settings).toMatchObject({
      theme: "dark",
      loop: { autoSend: false, delaySeconds: 7, stepLimit: 25 },
    });
  });

  test("changes nothing the second time", () => {
    expect(imported(text, settings)).toEqual(settings);
    expect(describeChanges(settings, imported(text, settings))).toEqual([]);
  });

  test("may lack any key, or hold null for it", () => {
    expect(imported('{"kind":"chatplus-full-backup"}', mine)).toEqual(mine);
    expect(
      imported(backupOf({ siteConfigMap: null, chatplus_mcp_config_v1: {} }, { theme: null }), mine),
    ).toEqual(mine);
    expect(imported(withServers({ url: "http://localhost:1/mcp" })).servers).toMatchObject([
      { name: "localhost", alias: "localhost", enabled: true, transport: "auto" },
    ]);
  });

  test("may give the delay as text", () => {
    expect(imported(text.replace('seconds": 7', 'seconds": "9"')).loop.delaySeconds).toBe(9);
  });

  test("may name a site with a port, or like a property of every object", () => {
    const { sites } = imported(
      backupOf({ siteConfigMap: { "LocalHost:3000": { enabled: false }, constructor: {} } }),
    );
    expect(Object.keys(sites)).toEqual(["localhost", "constructor"]);
    expect(sites.constructor).toMatchObject({ enabled: true, script: null });
  });
});

describe("merging", () => {
  test("keeps what is stored, and gives a namesake an alias of its own", () => {
    const { servers, presets } = imported(
      withServers({ id: "x", name: "Files", url: "http://localhost:2/" }),
      mine,
    );
    expect(servers.map(({ alias }) => alias)).toEqual(["files", "文档", "files_2"]);
    expect(presets).toEqual(mine.presets);
  });

  test("recognises a stored server under another id, and points the sites at it", () => {
    const backup = backupOf({
      chatplus_mcp_config_v1: { servers: [{ id: "x", name: "Files", url: mine.servers[0].url }] },
      chatplus_mcp_site_tools_selection_v1: { enabledToolsBySiteKey: { "a.example": { x: ["read_file"] } } },
    });
    const { servers, sites } = imported(backup, mine);
    expect(servers).toEqual(mine.servers);
    expect(sites["a.example"].defaults.tools).toEqual({ a1: ["read_file"] });
  });

  test("is summed up without secrets, naming a script that would be replaced", () => {
    const summary = describeChanges(mine, imported(text, mine)).map(({ kind, subject, details }) =>
      [kind, ...[subject, ...details].map((line) => translate(line))].join("; "),
    );
    expect(summary).toContain("add; Server “Café Notes”; Connects to http://127.0.0.1:8765/api/v2/mcp/notes");
    expect(summary).toContainEqual(expect.stringMatching(/^update; Site chat.example.com; Your own adapter/));
    expect(summary).toContain("update; General settings; Delay before sending: 7 s");
    expect(summary.join()).not.toContain("fixture-token");
  });
});

describe("a bad backup is refused with the reason", () => {
  const server = { id: "a", url: "http://localhost:1/" };

  test.each([
    ["empty", " \n", "backupEmpty", undefined],
    ["a web page", "<!doctype html>", "backupUnknown", undefined],
    ["other JSON", '{"name":"x"}', "backupUnknown", undefined],
    ["a server list", '{"mcpServers":{}}', "backupIsServerList", undefined],
    ["a missing comma", '{\r\n"a": 1\r\n"b": 2\r\n}', "backupNotJson", "3"],
    ["newer", text.replace('"2026.04"', '"2026.11"'), "backupNewer", "2026.11"],
    ["newer, in our format", fixture("backup-1").replace('"version": 1', '"version": 3'), "backupNewer", "3"],
    [
      "a bad URL",
      withServers({ url: "files" }),
      "backupInvalid",
      "data.local.chatplus_mcp_config_v1.servers[0].url",
    ],
    ["a bad host", backupOf({ siteConfigMap: { "*": {} } }), "backupBadHost", "*"],
    ["one id twice", withServers(server, server), "backupRepeatedId", "a"],
  ])("%s", (_, backup, key, detail) => {
    const cause = refusal(() => imported(backup, DEFAULT_SETTINGS));
    expect([cause.key, cause.args[0]]).toEqual([key, detail]);
  });

  test("cut short, wherever the cut is", () => {
    for (let length = 1; length < text.trimEnd().length; length++) {
      expect(refusal(() => readBackup(text.slice(0, length))).key, `at ${length}`).toBe("backupTruncated");
    }
  });
});

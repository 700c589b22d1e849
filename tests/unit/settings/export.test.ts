import fc from "fast-check";
import { expect, test } from "vitest";
import { serverAlias } from "../../../src/core/mcp/alias.ts";
import { describeChanges } from "../../../src/core/settings/backup/changes.ts";
import { writeBackup } from "../../../src/core/settings/backup/format.ts";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
import { settingsSchema } from "../../../src/core/settings/schema.ts";
import { fixture, imported } from "./support.ts";

const mine = JSON.parse(fixture("settings-2"));

const name = fc.oneof(fc.string({ unit: "grapheme", minLength: 1 }), fc.constantFrom("constructor", "Files"));
const toolNames = fc.oneof(fc.constant("all"), fc.array(name));
const byId = (item) => fc.uniqueArray(item, { selector: ({ id }: any) => id, maxLength: 4 });
const few = (key, value) => fc.dictionary(key, value, { maxKeys: 3 });

const anyServer = fc.record({
  id: name,
  name,
  enabled: fc.boolean(),
  transport: fc.constantFrom("auto", "streamable-http", "sse"),
  url: fc
    .webUrl({ withQueryParameters: true, authoritySettings: { withUserInfo: true } })
    .filter(URL.canParse),
  headers: few(name, fc.string()),
  tools: toolNames,
  policies: few(name, fc.constantFrom("allow", "ask", "deny")),
  trustReadOnlyMarks: fc.boolean(),
  timeoutMinutes: fc.integer({ min: 1, max: 1440 }),
});

const anySite = fc.record({
  enabled: fc.boolean(),
  script: fc.option(fc.string({ unit: "binary" })),
  copiedFrom: fc.option(fc.record({ id: name, version: name })),
  defaults: fc.record({
    active: fc.boolean(),
    presetId: fc.option(name),
    tools: fc.oneof(fc.constant("all"), few(name, toolNames)),
  }),
});

function withAliases(servers) {
  const taken = [];
  return servers.map((server) => {
    taken.push(serverAlias(server.name, taken));
    return { ...server, alias: taken.at(-1) };
  });
}

const anySettings = fc
  .record({
    version: fc.constant(DEFAULT_SETTINGS.version),
    enabled: fc.boolean(),
    theme: fc.constantFrom("system", "light", "dark"),
    language: fc.constantFrom("system", "en", "zh_CN"),
    loop: fc.record({
      autoSend: fc.boolean(),
      delaySeconds: fc.integer({ min: 0, max: 6000 }).map((tenths) => tenths / 10),
      stepLimit: fc.integer({ min: 1, max: 10_000 }),
      remindAfterMessages: fc.integer({ min: 1 }),
      remindAfterCharacters: fc.integer({ min: 1000 }),
    }),
    servers: byId(anyServer).map(withAliases),
    presets: byId(fc.record({ id: name, name: fc.string(), content: fc.string({ unit: "binary" }) })),
    sites: few(fc.domain(), anySite),
  })
  .map((settings) => settingsSchema.parse(settings));

test("export then import changes nothing, with or without secrets", () => {
  const property = fc.property(anySettings, fc.boolean(), (settings, withSecrets) => {
    expect(imported(writeBackup(settings, withSecrets), settings)).toEqual(settings);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a backup with secrets restores everything on a fresh install", () => {
  const property = fc.property(anySettings, (settings) => {
    expect(imported(writeBackup(settings, true))).toEqual(settings);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test("secrets leave only on request, and a fresh install is told which are missing", () => {
  expect(writeBackup(mine, true)).toMatch(/fixture-token[\s\S]*fixture-key/);
  const backup = writeBackup(mine, false);
  expect(backup).not.toMatch(/fixture-token|fixture-key|fixture-client-secret/);
  const details = describeChanges(DEFAULT_SETTINGS, imported(backup)).flatMap((change) => change.details);
  expect(details.filter(({ key }) => key === "changeMissingSecrets").map(({ args }) => args[0])).toEqual([
    "Authorization",
    "key",
  ]);
});

test("a stored token does not follow its server's id to another origin", () => {
  const moved = writeBackup(mine, false).replace("127.0.0.1:8765", "other.example.com");
  expect(imported(moved, mine).servers[0].headers).toEqual({ Authorization: "" });
});

test("an import says where it lets more run unasked, and keeps a stored client secret", () => {
  const open = structuredClone(mine);
  Object.assign(open.servers[0], { policy: "allow", folder: { mode: "commands", secrets: false } });
  Object.assign(Object.values(open.sites)[0], { approvals: "page", attach: true });
  const after = imported(writeBackup(open, false), mine);
  expect(describeChanges(mine, after).flatMap(({ details }) => details.map(({ key }) => key))).toEqual(
    expect.arrayContaining([
      "changeAllAllowed",
      "changeFolder_commands",
      "changePageApprovals",
      "changeAttach",
    ]),
  );
  expect(after.servers[1].oauthClient.secret).toBe("fixture-client-secret");
});

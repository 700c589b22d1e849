import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
import { readHost } from "../../../src/core/settings/host.ts";
import { readStoredSettings } from "../../../src/core/settings/migrate.ts";
import { fixture, imported, refusal } from "./support.ts";

const stored = JSON.parse(fixture("settings-1"));

test("a fresh install gets the defaults", () => {
  expect(readStoredSettings(undefined)).toEqual(DEFAULT_SETTINGS);
});

// The fixtures are what users have on disk. Never edit them: add one for each new version.
test.each([1, 2])("settings and backups of version %i open with every value", (version) => {
  const { version: _, ...values } = JSON.parse(fixture(`settings-${version}`));
  expect(readStoredSettings({ version, ...values })).toMatchObject(values);
  expect(imported(fixture(`backup-${version}`))).toMatchObject(values);
});

test("newer or damaged settings are refused with the cause", () => {
  expect(refusal(() => readStoredSettings({ ...stored, version: 99 })).key).toBe("settingsNewer");
  expect(refusal(() => readStoredSettings(null)).key).toBe("settingsDamaged");
  const damaged = { ...stored, servers: [stored.servers[0], { ...stored.servers[1], url: 5 }] };
  expect(refusal(() => readStoredSettings(damaged)).args[0]).toBe("servers[1].url");
});

test.each([
  [" Chat.Example.com ", "chat.example.com"],
  ["https://chat.example.com:8443/c/1?x", "chat.example.com"],
  ["localhost:3000", "localhost"],
  ["例子.example", "xn--fsqu00a.example"],
  ["*.example.com", undefined],
  ["two words", undefined],
  ["ftp://example.com", undefined],
  ["", undefined],
])("the host in %j is %j", (text, host) => {
  expect(readHost(text)).toBe(host);
});

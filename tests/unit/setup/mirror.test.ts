import { expect, test } from "vitest";
import { mirrorEdits } from "../../../src/core/local/mirror.ts";
import type { LocalServer } from "../../../src/core/local/protocol.ts";
import { writeBackup } from "../../../src/core/settings/backup/format.ts";
import { mergeBackup } from "../../../src/core/settings/backup/merge.ts";
import { readBackup } from "../../../src/core/settings/backup/read.ts";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
import { applyEdit } from "../../../src/core/settings/edits.ts";
import type { Settings } from "../../../src/core/settings/schema.ts";

function mirrored(settings: Settings, key: string) {
  const served: LocalServer = {
    key,
    name: "workspace",
    kind: "folder",
    details: [],
    enabled: true,
    revision: Math.random(),
  };
  return mirrorEdits(settings, [served]).reduce(applyEdit, settings);
}

const paired = { id: "paired", name: "files", url: "http://127.0.0.1:8765/api/v2/mcp/files" };
const first = mirrored(applyEdit(DEFAULT_SETTINGS, { type: "put-servers", servers: [paired] }), "a1");
const choices = {
  enabled: false,
  policies: { write: "allow" },
  folder: { mode: "commands", secrets: true },
} as const;
const chosen = applyEdit(first, { type: "server", id: first.servers[1]!.id, change: choices });

test("a server keeps its id and the user's choices from one run of the gateway to the next", () => {
  expect(mirrored(chosen, "a1")).toEqual(chosen);
});

test("another folder under the same name inherits nothing, and a paired server is left alone", () => {
  const { servers } = mirrored(chosen, "b2");
  expect(servers).toEqual([
    chosen.servers[0],
    expect.objectContaining({ alias: "workspace", enabled: true, policies: {} }),
  ]);
  expect(servers[1]).not.toHaveProperty("folder");
});

test("a backup restores the choices onto the server that a fresh install has found", () => {
  const restored = mergeBackup(mirrored(DEFAULT_SETTINGS, "a1"), readBackup(writeBackup(chosen, false)));
  expect(mirrored(restored, "a1").servers.filter(({ name }) => name === "workspace")).toMatchObject([
    choices,
  ]);
});

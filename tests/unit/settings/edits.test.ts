import { expect, test } from "vitest";
import { applyEdit, editSchema } from "../../../src/core/settings/edits.ts";
import { fixture } from "./support.ts";

const mine = JSON.parse(fixture("settings-1"));
const edited = (edit) => applyEdit(mine, editSchema.parse(edit));
const siteDefaults = (settings) => settings.sites["chat.example.com"].defaults;

test("namesakes get aliases of their own, and a renamed server keeps its alias and policies", () => {
  const url = "http://localhost:1/mcp";
  const servers = ["x", "y"].map((id) => ({ id, name: "Files", url }));
  const result = edited({ type: "put-servers", servers: [...servers, { id: "a1", name: "Renamed", url }] });
  expect(result.servers.map(({ alias }) => alias)).toEqual(["files", "文档", "files_2", "files_3"]);
  expect(result.servers[0]).toEqual({ ...mine.servers[0], name: "Renamed", url });
});

test("removing a server or a preset leaves no trace of it in a site's defaults", () => {
  expect(siteDefaults(edited({ type: "remove-server", id: "a1" })).tools).toEqual({ b2: "all" });
  expect(siteDefaults(edited({ type: "remove-preset", id: "p1" })).presetId).toBeNull();
});

test("an edit changes only what it names", () => {
  expect(edited({ type: "loop", change: { stepLimit: 3 } })).toEqual({
    ...mine,
    loop: { ...mine.loop, stepLimit: 3 },
  });
  const { sites } = edited({ type: "site", host: "chat.example.com", change: { enabled: false } });
  expect(sites).toEqual({ "chat.example.com": { ...mine.sites["chat.example.com"], enabled: false } });
});

test("a site's key must be a plain host name, since it becomes a permission", () => {
  expect(() => edited({ type: "site", host: "*.example.com", change: {} })).toThrow("Not a host name");
});

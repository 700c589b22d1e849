import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openBackend } from "../../../src/companion/gateway/backend/open.ts";
import { Roots } from "../../../src/companion/gateway/backend/roots.ts";
import { startListener } from "../../../src/companion/gateway/listener.ts";
import { connect, gatewayWith, official, SOON, scratch, TOKEN } from "../../support/gateway.ts";

const LIST = "list_allowed_directories";

test("a server gets the workspace as its root, unless its command names its folders", async () => {
  const [work, notes] = [join(scratch({ "我的 项目/a": "" }), "我的 项目"), scratch()];
  const servers = {
    bare: official("filesystem"),
    own: official("filesystem", notes),
    both: { ...official("filesystem", notes), roots: true },
  };
  const gateway = await gatewayWith({ servers, workspaces: [work], stateFolder: scratch() });
  const own = await connect(gateway, "own");
  const [bare, both] = await Promise.all([connect(gateway, "bare"), connect(gateway, "both")]);
  await expect.poll(() => bare.text(LIST), SOON).toContain(work);
  await expect.poll(() => both.text(LIST), SOON).toContain(work);
  expect(await both.text(LIST)).toContain(notes);
  expect(await own.text(LIST)).toBe(`Allowed directories:\n${notes}`);
});

test("a running server hears of a new folder", async () => {
  const roots = new Roots();
  const listener = await startListener({ port: 0, token: TOKEN, log() {} });
  onTestFinished(listener.close);
  listener.serve("s", openBackend("s", official("filesystem"), { log() {}, stateFolder: scratch(), roots }));
  const { text } = await connect(listener, "s");
  const folder = scratch();
  roots.set([folder]);
  await expect.poll(() => text(LIST), SOON).toContain(folder);
});

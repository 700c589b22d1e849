import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { scratch } from "../../support/gateway.ts";

const OLD = '{"version":"1.0.0"}';

function checkout(changes = {}) {
  const files = {
    "package.json": OLD,
    "package-lock.json": '{"version":"1.0.0","packages":{"":{"version":"1.0.0"},"a":{"version":"9.9.9"}}}',
    "dist/chrome/manifest.json": OLD,
    "dist/firefox/manifest.json": OLD,
    ...changes,
  };
  const root = scratch(files);
  cpSync(packagePath("scripts"), join(root, "scripts"), { recursive: true });
  return {
    root,
    run: (...args: string[]) =>
      spawnSync(process.execPath, [join(root, "scripts/release/version.mjs"), ...args], { encoding: "utf8" }),
    versions: () =>
      Object.keys(files).map((file) =>
        readFileSync(join(root, file), "utf8")
          .match(/\d+\.\d+\.\d+/g)
          ?.join(),
      ),
  };
}

test("set writes the version everywhere, and does not make an old build look new", () => {
  const { root, run, versions } = checkout();
  const manifest = join(root, "dist/chrome/manifest.json");
  utimesSync(manifest, 1000, 1000);
  expect(run("set", "2.10.0").status).toBe(0);
  expect(versions()).toEqual(["2.10.0", "2.10.0,2.10.0,9.9.9", "2.10.0", "2.10.0"]);
  expect(statSync(manifest).mtimeMs).toBe(1_000_000);
});

test("sync spreads the version of package.json", () => {
  const { run, versions } = checkout({ "package.json": '{"version":"3.0.1"}' });
  expect(run("sync").status).toBe(0);
  expect(versions()).toEqual(["3.0.1", "3.0.1,3.0.1,9.9.9", "3.0.1", "3.0.1"]);
});

test.each([
  [[], "Give one version"],
  [["v1.2.3"], "three numbers"],
  [["1.2.3-beta.1"], "no suffix"],
  [["1.02.3"], "start with 0"],
  [["1.2.65536"], "over 65535"],
  [["0.0.0"], "not 0"],
  [["1.2.3"], "dist/firefox/manifest.json cannot be read", { "dist/firefox/manifest.json": "{" }],
])("set %j changes nothing, and says: %s", (args, reason, changes = {}) => {
  const { run, versions } = checkout(changes);
  const before = versions();
  expect(run("set", ...args)).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
  expect(versions()).toEqual(before);
});

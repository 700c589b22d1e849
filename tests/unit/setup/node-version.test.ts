import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { checkNodeVersion } from "../../../src/companion/cli/node-version.ts";
import { packagePath } from "../../../src/companion/cli/package-root.ts";

test("the command names the Node that it needs", () => {
  for (const version of ["18.20.8", "20.9.0"])
    expect(() => checkNodeVersion(version)).toThrow("needs Node 20.12 or later");
  for (const version of ["20.12.0", "22.11.0", "100.0.0"])
    expect(() => checkNodeVersion(version)).not.toThrow();
});

test.each([
  ["20.18.3", false],
  ["20.19.0", true],
  ["21.7.3", false],
  ["22.11.0", false],
  ["22.12.0", true],
  ["24.0.0", true],
])("a checkout on Node %s builds: %s", (version, builds) => {
  const script = `Object.defineProperty(process.versions, "node", { value: "${version}" });
    (await import("./scripts/bootstrap.mjs")).checkNodeVersion();`;
  const { stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: packagePath(),
    encoding: "utf8",
  });
  expect(stderr).toMatch(
    builds ? /^$/ : `needs Node 20.19 or a later 20.x, or 22.12 or later. This is ${version}.`,
  );
});

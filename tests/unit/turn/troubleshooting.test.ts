import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { CATALOGUES } from "../../../src/core/i18n/catalogues.ts";

const rows = readFileSync(packagePath("docs", "troubleshooting.md"), "utf8").matchAll(/^\| (.+?) \|/gm);
const quoted = [...rows].flatMap(([, cell]) => cell!.split("; "));
const reasons = Object.entries(CATALOGUES.en).filter(([key]) =>
  /^page(Hold(?!Rides)|Pause|Check|Sent|Orphaned)/.test(key),
);

it.each(reasons)("troubleshooting.md has a row for %s", (_, message) => {
  expect(quoted.filter((start) => message.startsWith(start))).not.toEqual([]);
});

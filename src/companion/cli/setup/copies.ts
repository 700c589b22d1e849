// Each version of the companion has a folder of its own, so an update never changes the files of one that runs.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import * as z from "zod";
import { version } from "../../../../package.json";
import { runTimePackages } from "./dependencies.ts";

const CONTENTS = "contents.json";
const UNUSED = /\.(map|d\.[cm]?ts)$/;
const COPY_NAME = /^\d+\.\d+\.\d+-\w{6}$/;

const contentsSchema = z.object({ stamp: z.string(), sizes: z.record(z.string(), z.number()) });

function filesUnder(place: string, source: string): [place: string, source: string][] {
  if (!fs.statSync(source, { throwIfNoEntry: false })?.isDirectory())
    return fs.existsSync(source) ? [[place, source]] : [];
  return fs
    .readdirSync(source)
    .filter((name) => name !== "node_modules" && !UNUSED.test(name))
    .flatMap((name) => filesUnder(join(place, name), join(source, name)));
}

function readContents(copy: string): z.infer<typeof contentsSchema> | undefined {
  try {
    return contentsSchema.parse(JSON.parse(fs.readFileSync(join(copy, CONTENTS), "utf8")));
  } catch {
    return undefined;
  }
}

/** A file of the copy that is gone or has changed its size, as after a virus scanner or a clean-up. */
export function findDamage(copy: string): string | undefined {
  const contents = readContents(copy);
  if (!contents) return CONTENTS;
  return Object.entries(contents.sizes).find(
    ([place, size]) => fs.statSync(join(copy, place), { throwIfNoEntry: false })?.size !== size,
  )?.[0];
}

/** Copies the package at `root` into `parent`, unless `earlier` is the same and whole. Gives the copy's name. */
export function copyCompanion(root: string, parent: string, earlier: string | undefined): string {
  const own = ["package.json", "LICENSE", join("dist", "cli")].flatMap((place) =>
    filesUnder(place, join(root, place)),
  );
  const files = [...own, ...[...runTimePackages(root)].flatMap((folder) => filesUnder(...folder))];
  const hash = createHash("sha256");
  for (const [, source] of [...own, ...files.filter(([place]) => basename(place) === "package.json")]) {
    hash.update(fs.readFileSync(source));
  }
  const stamp = hash.digest("hex");
  if (earlier && readContents(join(parent, earlier))?.stamp === stamp && !findDamage(join(parent, earlier))) {
    return earlier;
  }

  fs.mkdirSync(parent, { recursive: true });
  const copy = fs.mkdtempSync(join(parent, `${version}-`));
  try {
    const sizes: Record<string, number> = {};
    for (const [place, source] of files) {
      fs.mkdirSync(dirname(join(copy, place)), { recursive: true });
      fs.copyFileSync(source, join(copy, place), fs.constants.COPYFILE_FICLONE);
      sizes[place] = fs.statSync(source).size;
    }
    fs.writeFileSync(join(copy, CONTENTS), JSON.stringify({ stamp, sizes }));
  } catch (error) {
    fs.rmSync(copy, { recursive: true, force: true });
    throw error;
  }
  return basename(copy);
}

export function removeOtherCopies(parent: string, kept: (string | undefined)[]): void {
  for (const name of fs.readdirSync(parent)) {
    if (!COPY_NAME.test(name) || kept.includes(name)) continue;
    try {
      fs.rmSync(join(parent, name), { recursive: true });
    } catch {
      // Windows keeps a file that is in use. The next update tries again.
    }
  }
}

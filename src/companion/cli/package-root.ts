import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside this package, such as `packagePath("skills")`, from source and from the bundle alike. */
export function packagePath(...segments: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, "package.json"))) {
    if (folder === dirname(folder)) throw new Error("Chat Plus has lost its package.json. Install it again.");
    folder = dirname(folder);
  }
  return join(folder, ...segments);
}

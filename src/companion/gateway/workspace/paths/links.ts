import { readlink, realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";

const MAX_LINKS = 40;

/** Like `realpath`, also for what does not exist yet, and for a link that leads to such a place. */
export async function resolveLinks(path: string, followed = 0): Promise<string> {
  const real = await realpath(path).catch(() => undefined);
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const parent = await resolveLinks(dirname(path), followed);
  const here = join(parent, basename(path));
  const target = await readlink(here).catch(() => undefined);
  if (target === undefined) return here;
  if (followed === MAX_LINKS) throw new Error("Its links go round in a circle.");
  return resolveLinks(resolve(parent, target), followed + 1);
}

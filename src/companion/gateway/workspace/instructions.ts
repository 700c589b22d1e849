import { readFile, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { clip, oneLine } from "../../../core/lib/clip.ts";
import { own } from "../../../core/lib/own.ts";
import { decodeFile } from "../text-file.ts";
import type { Commands } from "./commands/commands.ts";
import { toLf } from "./edits/line-ends.ts";
import { PATCH_FORM } from "./edits/patch.ts";
import { listFolder } from "./finding/list.ts";
import { repositoryOf } from "./finding/ripgrep.ts";
import { FOLDER_LIMITS, MEGABYTE } from "./limits.ts";
import type { Folder } from "./paths/folder.ts";

const SYSTEMS = { linux: "Linux", darwin: "macOS", win32: "Windows" };
const GUIDES = ["AGENTS.md", "CLAUDE.md"];
const TREE = { limit: 100, characters: 2500, depth: 3, seconds: 2 };
const MAX_BRANCH = 100;

const USAGE = `Paths are relative to the root. Change files with edit or write, not with commands, so that the user sees a diff and can undo it.
edit takes { edits: [{ path, oldText, newText, all? }] }, or { patch } with any number of hunks:
${PATCH_FORM}
run gives the output as text, and { exitCode } as data.`;

/** From git's files, since running git would run whatever the repository's config names. */
async function branchOf(root: string): Promise<string | undefined> {
  const repository = repositoryOf(root);
  if (!repository) return undefined;
  const git = join(repository, ".git");
  // In a worktree or a submodule, .git is a file that names the real one.
  const pointer = (await stat(git)).isFile() ? /^gitdir: (.+)/.exec(await readFile(git, "utf8"))?.[1] : git;
  const head = await readFile(join(resolve(repository, pointer ?? git), "HEAD"), "utf8");
  const commit = /^[0-9a-f]{40}/.exec(head)?.[0].slice(0, 10);
  return /^ref: refs\/heads\/(.+)/.exec(head)?.[1] ?? (commit && `none (at ${commit})`);
}

async function guideOf(folder: Folder, name: string, room: number): Promise<string | undefined> {
  const { path } = await folder.toRead(name, { secrets: false });
  const stats = await stat(path);
  if (!stats.isFile()) return undefined;
  const isHuge = stats.size > FOLDER_LIMITS.fileMegabytes * MEGABYTE;
  const text = isHuge ? "" : toLf(decodeFile(await readFile(path))?.text ?? "").trimEnd();
  if (!isHuge && !text) return undefined;
  const whole = `The project's ${name}:\n${text}`;
  if (!isHuge && whole.length <= room) return whole;
  const note = (line: number): string =>
    `\n[Cut here. For the rest: read({ path: "${name}", offset: ${line} })]`;
  const kept = clip(whole, room - note(room).length).split("\n");
  const lines = kept.length > 2 ? kept.slice(0, -1) : kept;
  return lines.join("\n") + note(Math.max(1, kept.length - 1));
}

/** What a model should know before its first call, as the folder is now. A part that cannot be read is left out. */
export async function describeFolder(folder: Folder, commands: Commands): Promise<string> {
  const [branch, noSandbox, tree] = await Promise.all([
    branchOf(folder.root).catch(() => undefined),
    commands.noSandbox(),
    listFolder({ ...TREE, folder, place: folder.at("") }).catch(() => "[They could not be listed.]"),
  ]);
  const facts = [
    `Root: ${folder.root}`,
    `System: ${own(SYSTEMS, commands.platform) ?? commands.platform}. Shell: ${commands.shell.name}.`,
    ...(branch ? [`Git branch: ${clip(oneLine(branch), MAX_BRANCH)}`] : []),
    noSandbox
      ? "Commands have no sandbox here, so the user is asked for each."
      : "Commands run in a sandbox: no network, and writes only in the root (not .git) and $TMPDIR. To install, fetch or commit, pass sandbox: false.",
  ];
  const start = [facts.join("\n"), USAGE, `Files:\n${tree}`].join("\n\n");
  for (const name of GUIDES) {
    const guide = await guideOf(folder, name, FOLDER_LIMITS.instructionCharacters - start.length - 2).catch(
      () => {},
    );
    if (guide) return `${start}\n\n${guide}`;
  }
  return start;
}

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import which from "which";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import type { InputOf, OutputOf, RequestName } from "../../core/local/protocol.ts";
import { resolveEntry } from "../gateway/config/entry.ts";
import { messageOf } from "../gateway/log.ts";
import { SkillLibrary } from "../gateway/skills/library.ts";
import { findRoot } from "../gateway/workspace/root.ts";
import { findSkillFolders, listFolder, noSuchFolder, readPath } from "./folders.ts";
import { findConfigs } from "./other-apps.ts";
import {
  findTwin,
  type Source,
  type StoredServer,
  withEntry,
  withFolder,
  withoutServer,
  withSkills,
} from "./stored-servers.ts";
import type { System } from "./system.ts";

export type Handlers = { [Name in RequestName]: (input: InputOf<Name>) => Promise<OutputOf<Name>> };

interface HandlerDeps {
  system: System;
  stateFolder: string;
  /** Stores the list, serves it, and tells every browser. */
  change(edit: (stored: StoredServer[]) => StoredServer[]): Promise<StoredServer[]>;
  stop(): void;
}

/** Throws what would keep the server from starting. */
async function checkSource(source: Source): Promise<void> {
  if (source.kind === "folder") await findRoot(source.path);
  const lost = source.kind === "skills" && source.paths.find((path) => !existsSync(path));
  if (lost) throw new Error(`${lost} does not exist any more. Remove it in the side panel, under Tools.`);
  if (source.kind !== "entry" || !source.entry.enabled) return;
  const entry = resolveEntry(source.entry);
  if (!("command" in entry)) return;
  const program = /[\\/]/.test(entry.command) ? resolve(entry.cwd ?? "", entry.command) : entry.command;
  if (await which(program, { path: entry.env?.PATH, nothrow: true })) return;
  throw new Error(`"${entry.command}" was not found. Install it, then restart your browser.`);
}

export function createHandlers({ system, stateFolder, change, stop }: HandlerDeps): Handlers {
  function givenPath(typed: string): string {
    if (typed.trim() === "") throw new NoticeError(notice("panelLocalNoPath"));
    return readPath(typed, system);
  }

  return {
    async addFolder(input): Promise<null> {
      const path = givenPath(input.path);
      const root = await findRoot(path).catch(() => {
        throw noSuchFolder(path);
      });
      await change((stored) => withFolder(stored, root));
      return null;
    },
    async addSkills(input): Promise<OutputOf<"addSkills">> {
      const path = givenPath(input.path);
      if (!existsSync(path)) throw noSuchFolder(path);
      const warnings: string[] = [];
      const skills = await new SkillLibrary([path], (warning) => warnings.push(warning), stateFolder).scan();
      if (skills.length === 0)
        throw new NoticeError(notice("panelLocalNoSkills", warnings.slice(0, 3).join("\n")));
      await change((stored) => withSkills(stored, path));
      return { names: skills.map(({ name }) => name), warnings };
    },
    async addEntries(entries): Promise<string[]> {
      // A variable with no value is refused now, while the form that can fill it in is open.
      for (const entry of entries) if (entry.enabled) resolveEntry(entry);
      const servers = await change((stored) => entries.reduce(withEntry, stored));
      return entries.flatMap((entry) => findTwin(servers, entry)?.key ?? []);
    },
    async remove({ key, path }): Promise<null> {
      await change((stored) => withoutServer(stored, key, path));
      return null;
    },
    listFolder: ({ path }) => listFolder(path, system),
    findConfigs: () => findConfigs(system),
    findSkills: async () => findSkillFolders(system),
    async check(): Promise<OutputOf<"check">> {
      const servers = await change((stored) => stored);
      return Promise.all(
        servers.map(async ({ name, source }) => ({
          name,
          fault: await checkSource(source).then(() => undefined, messageOf),
        })),
      );
    },
    async reload(): Promise<null> {
      await change((stored) => stored);
      return null;
    },
    async stop(): Promise<null> {
      setImmediate(stop); // The answer leaves first.
      return null;
    },
  };
}

import { randomInt } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { LocalServer } from "../../core/local/protocol.ts";
import { commandLineOf } from "../../core/mcp/server-list.ts";
import { Backend } from "../gateway/backend/backend.ts";
import { openBackend } from "../gateway/backend/open.ts";
import { Roots } from "../gateway/backend/roots.ts";
import { resolveEntry } from "../gateway/config/entry.ts";
import type { Listener } from "../gateway/listener.ts";
import type { Log } from "../gateway/log.ts";
import { SkillLibrary } from "../gateway/skills/library.ts";
import { openSkillsServer } from "../gateway/skills/server.ts";
import { openFolderServer } from "../gateway/workspace/server.ts";
import { pathOf, pathOutside } from "./environment.ts";
import type { Source, StoredServer } from "./stored-servers.ts";
import { thisSystem } from "./system.ts";

function describe(source: Source): Pick<LocalServer, "kind" | "details" | "enabled"> {
  if (source.kind === "folder") return { kind: "folder", details: [source.path], enabled: true };
  if (source.kind === "skills") return { kind: "skills", details: source.paths, enabled: true };
  const { entry } = source;
  // The query may hold a key.
  if ("url" in entry)
    return { kind: "url", details: [entry.url.replace(/[?#].*/, "")], enabled: entry.enabled };
  return { kind: "command", details: [commandLineOf(entry)], enabled: entry.enabled };
}

/** The servers of a running gateway. Those that a change of the list does not touch keep running. */
export class Served {
  private readonly running = new Map<string, StoredServer & { backend: Backend; revision: number }>();
  private readonly roots = new Roots([]);
  private readonly wholePath = pathOf(process.env);

  constructor(
    private readonly listener: Listener,
    private readonly stateFolder: string,
    private readonly log: Log,
  ) {}

  list(): LocalServer[] {
    return [...this.running.values()].map(({ key, name, source, revision }) => ({
      key,
      name,
      revision,
      ...describe(source),
    }));
  }

  async update(stored: StoredServer[]): Promise<void> {
    for (const { key, source, backend } of [...this.running.values()]) {
      const next = stored.find((server) => server.key === key);
      if (isDeepStrictEqual(next?.source, source)) continue;
      this.running.delete(key);
      if (!next) await backend.remote?.signOut();
      await this.listener.withdraw(key);
    }
    const folders = stored.flatMap(({ source }) => (source.kind === "folder" ? source.path : []));
    this.roots.set(folders);
    process.env.PATH = await pathOutside(folders, this.wholePath, thisSystem());
    for (const server of stored.filter(({ key }) => !this.running.has(key))) {
      const backend = this.open(server);
      this.running.set(server.key, { ...server, backend, revision: randomInt(2 ** 40) });
      this.listener.serve(server.key, backend);
    }
  }

  /** Starts nothing: a backend waits for its first request. */
  private open({ name, source }: StoredServer): Backend {
    const { stateFolder, log, roots } = this;
    if (source.kind === "folder")
      return new Backend(name, () => openFolderServer(source.path, { stateFolder }), log);
    if (source.kind === "skills") {
      const library = new SkillLibrary(source.paths, log, stateFolder);
      return new Backend(name, () => openSkillsServer(library), log);
    }
    try {
      return openBackend(name, resolveEntry(source.entry), { log, stateFolder, roots });
    } catch (error) {
      // As for a variable that has lost its value. The panel shows it as the reason why the server does not start.
      const refuse = (): never => {
        throw error;
      };
      return new Backend(name, refuse, log);
    }
  }
}

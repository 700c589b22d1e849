// What the gateway that the browser starts serves. Only the panel and `chat-plus setup` change it.
import { randomBytes } from "node:crypto";
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import writeFileAtomic from "write-file-atomic";
import * as z from "zod";
import { type ServerEntry, serverEntrySchema } from "../../core/mcp/lists/types.ts";
import { SKILLS_SERVER } from "../gateway/gateway.ts";
import { systemCodeOf } from "../gateway/log.ts";
import { explainFileError, readText } from "../gateway/read-text.ts";
import { folderServerName } from "../gateway/workspace/names.ts";

const sourceSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("folder"), path: z.string() }),
  z.object({ kind: z.literal("skills"), paths: z.array(z.string()) }),
  z.object({ kind: z.literal("entry"), entry: serverEntrySchema }),
]);
export type Source = z.infer<typeof sourceSchema>;

const serverSchema = z.object({
  key: z.string().regex(/^\w+$/),
  name: z.string().min(1),
  source: sourceSchema,
});
export type StoredServer = z.infer<typeof serverSchema>;

const fileSchema = z.object({ version: z.literal(1), servers: z.array(serverSchema) });

export function serversFile(folder: string): string {
  return join(folder, "local-servers.json");
}

export async function readServers(folder: string): Promise<StoredServer[]> {
  try {
    return fileSchema.parse(JSON.parse(await readText(serversFile(folder)))).servers;
  } catch (error) {
    if (systemCodeOf(error) === "ENOENT") return [];
    const cause = error instanceof z.ZodError ? z.prettifyError(error) : explainFileError(error);
    throw new Error(
      `Cannot read ${serversFile(folder)}: ${cause}\nMend the file, or delete it to start afresh.`,
    );
  }
}

/** A file that does not open is never overwritten. */
export async function changeServers(
  folder: string,
  change: (stored: StoredServer[]) => StoredServer[],
): Promise<StoredServer[]> {
  const stored = await readServers(folder);
  const servers = change(stored);
  if (isDeepStrictEqual(servers, stored)) return servers;
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFileAtomic(serversFile(folder), `${JSON.stringify({ version: 1, servers }, null, 2)}\n`, {
    mode: 0o600,
  });
  return servers;
}

function withNew(stored: StoredServer[], wanted: string, source: Source): StoredServer[] {
  let name = wanted;
  for (let count = 2; stored.some((server) => server.name === name); count++) name = `${wanted}-${count}`;
  return [...stored, { key: randomBytes(8).toString("hex"), name, source }];
}

function withSource(stored: StoredServer[], key: string, source: Source): StoredServer[] {
  return stored.map((server) => (server.key === key ? { ...server, source } : server));
}

export function withFolder(stored: StoredServer[], path: string): StoredServer[] {
  if (stored.some(({ source }) => source.kind === "folder" && source.path === path)) return stored;
  return withNew(
    stored,
    folderServerName(
      path,
      stored.map(({ name }) => name),
    ),
    { kind: "folder", path },
  );
}

export function withSkills(stored: StoredServer[], path: string): StoredServer[] {
  const server = stored.find(({ source }) => source.kind === "skills");
  if (server?.source.kind !== "skills")
    return withNew(stored, SKILLS_SERVER, { kind: "skills", paths: [path] });
  return withSource(stored, server.key, {
    kind: "skills",
    paths: [...new Set([...server.source.paths, path])],
  });
}

/** The stored server that runs the same thing under the same name. Its variables and headers may differ. */
export function findTwin(stored: StoredServer[], entry: ServerEntry): StoredServer | undefined {
  const identity = (of: ServerEntry): unknown[] =>
    "url" in of ? [of.name, of.url] : [of.name, of.command, of.args, of.cwd];
  return stored.find(
    ({ source }) => source.kind === "entry" && isDeepStrictEqual(identity(source.entry), identity(entry)),
  );
}

/** Adding a server again, as with a new key, keeps what the user chose for it. Another command starts afresh. */
export function withEntry(stored: StoredServer[], entry: ServerEntry): StoredServer[] {
  const twin = findTwin(stored, entry);
  const source: Source = { kind: "entry", entry };
  return twin ? withSource(stored, twin.key, source) : withNew(stored, entry.name, source);
}

export function withoutServer(stored: StoredServer[], key: string, path?: string): StoredServer[] {
  const source = stored.find((server) => server.key === key)?.source;
  const paths =
    path !== undefined && source?.kind === "skills" ? source.paths.filter((other) => other !== path) : [];
  if (paths.length > 0) return withSource(stored, key, { kind: "skills", paths });
  return stored.filter((server) => server.key !== key);
}

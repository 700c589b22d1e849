import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { onTestFinished, vi } from "vitest";
import { type FolderOptions, openFolderServer } from "../../src/companion/gateway/workspace/server.ts";
import {
  FOLDER_META,
  PREVIEW_METHOD,
  previewSchema,
  UNDO_METHOD,
  undoOutcomeSchema,
} from "../../src/core/workspace/protocol.ts";
import { scratch } from "./gateway.ts";

type Files = Parameters<typeof scratch>[0];

/** Makes a folder with these files the home folder, for one test. */
export function temporaryHome(files: Files = {}) {
  const home = scratch(files);
  vi.stubEnv("HOME", home);
  for (const name of ["CONFIG", "DATA", "STATE"]) vi.stubEnv(`XDG_${name}_HOME`, undefined);
  onTestFinished(() => void vi.unstubAllEnvs());
  return home;
}

/** A client of the server for a folder that exists. */
export async function folderClient(root: string, options: FolderOptions) {
  const transport = openFolderServer(root, options);
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  onTestFinished(() => client.close());

  const params = (name: string, args: any, meta: any) => ({
    name,
    arguments: args,
    _meta: { [FOLDER_META]: meta },
  });
  const call = (name: string, args = {}, meta = {}, callOptions = {}): Promise<any> =>
    client.callTool(params(name, args, meta), callOptions);
  async function succeed(...request: Parameters<typeof call>) {
    const result = await call(...request);
    const text = result.content.map((part: any) => part.text).join("\n");
    if (result.isError) throw new Error(text);
    return { text, data: result.structuredContent, change: result._meta?.[FOLDER_META].change };
  }
  return {
    root,
    client,
    call,
    succeed,
    stateFolder: options.stateFolder,
    instructions: () => transport.instructions!(),
    text: async (...request: Parameters<typeof call>): Promise<string> => (await succeed(...request)).text,
    preview: (name: string, args = {}, meta = {}): Promise<any> =>
      client.request({ method: PREVIEW_METHOD, params: params(name, args, meta) }, previewSchema),
    undo: (...changes: string[]) =>
      client.request({ method: UNDO_METHOD, params: { changes } }, undoOutcomeSchema),
    path: (name: string) => join(root, name),
    bytes: (name: string) => readFileSync(join(root, name)),
    /** All that the folder holds: each file's text, and null for anything else. */
    disk: () =>
      Object.fromEntries(
        readdirSync(root, { recursive: true, withFileTypes: true }).map((entry) => {
          const path = join(entry.parentPath, entry.name);
          return [relative(root, path), entry.isFile() ? readFileSync(path, "utf8") : null];
        }),
      ),
  };
}

/** A scratch folder with its server, for a user whose home is a scratch folder too. */
export async function folderWith(files: Files = {}, options: Partial<FolderOptions> & { home?: Files } = {}) {
  const home = temporaryHome(options.home);
  return { home, ...(await folderClient(scratch(files), { stateFolder: join(home, "state"), ...options })) };
}

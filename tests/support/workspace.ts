import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startGateway } from "../../src/companion/gateway/gateway.ts";

const FILESYSTEM = createRequire(import.meta.url).resolve(
  "@modelcontextprotocol/server-filesystem/dist/index.js",
);
const TOKEN = "workspace-test-token";

export type Workspace = Awaited<ReturnType<typeof startWorkspace>>;

/** A scratch folder, served by the official filesystem server behind our gateway. */
export async function startWorkspace() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "chat-plus-test-")));
  const gateway = await startGateway({
    servers: { files: { command: process.execPath, args: [FILESYSTEM, folder], env: {} } },
    skillFolders: [],
    port: 0,
    token: TOKEN,
    log: () => {},
  });
  const path = (name: string) => join(folder, name);
  return {
    token: TOKEN,
    server: {
      name: "files",
      url: `${gateway.origin}/api/v2/mcp/files`,
      headers: { Authorization: `Bearer ${TOKEN}` },
    },
    path,
    write: (name: string, text: string) => writeFileSync(path(name), text),
    read: (name: string) => (existsSync(path(name)) ? readFileSync(path(name), "utf8") : null),
    /** Code that writes a file, which needs approval. */
    writing: (name: string, content: string) =>
      `await tools.files.write_file(${JSON.stringify({ path: path(name), content })});`,
    async close() {
      await gateway.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import adapterScript from "../../../../sites/playground/adapter.ts?adapter";
import { gatewayServerUrl } from "../../../core/mcp/pairing.ts";
import { writeBackup } from "../../../core/settings/backup/format.ts";
import {
  DEFAULT_SELECTION,
  DEFAULT_SERVER,
  DEFAULT_SETTINGS,
  DEFAULT_SITE,
} from "../../../core/settings/defaults.ts";
import type { LoopSettings } from "../../../core/settings/schema.ts";
import { startGateway } from "../../gateway/gateway.ts";
import { packagePath } from "../package-root.ts";

export interface Tools {
  /** Importing it connects a fresh profile to these tools, and switches them on for the playground. */
  backup: string;
  close(): Promise<void>;
}

/** A gateway with the folder and the bundled skills. Its copies for undo go when it closes. */
export async function startTools(workspace: string, loop: Partial<LoopSettings>): Promise<Tools> {
  const stateFolder = await mkdtemp(join(tmpdir(), "chat-plus-state-"));
  const token = randomBytes(24).toString("base64url");
  const gateway = await startGateway({
    servers: {},
    workspaces: [workspace],
    stateFolder,
    skillFolders: [packagePath("skills")],
    port: 0,
    token,
    log: console.error,
  });
  const servers = gateway.servers.map((name) => ({
    ...DEFAULT_SERVER,
    id: name,
    name,
    alias: name,
    url: gatewayServerUrl(gateway.origin, name),
    headers: { Authorization: `Bearer ${token}` },
  }));
  const site = { ...DEFAULT_SITE, script: adapterScript, defaults: { ...DEFAULT_SELECTION, active: true } };
  const settings = {
    ...DEFAULT_SETTINGS,
    loop: { ...DEFAULT_SETTINGS.loop, ...loop },
    servers,
    sites: { "127.0.0.1": site },
  };
  return {
    backup: writeBackup(settings, true),
    async close(): Promise<void> {
      await gateway.close();
      await rm(stateFolder, { recursive: true, force: true });
    },
  };
}

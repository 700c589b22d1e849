import { existsSync } from "node:fs";
import { join } from "node:path";
import { notice } from "../../core/i18n/notice.ts";
import type { FoundConfig } from "../../core/local/protocol.ts";
import { readServerList } from "../gateway/config/load.ts";
import { explainFileError } from "../gateway/read-text.ts";
import type { System } from "./system.ts";

/** The files in which other apps list their MCP servers. */
function configFiles({ platform, env, home }: System): [app: string, file: string][] {
  const xdg = env.XDG_CONFIG_HOME || join(home, ".config");
  const roaming = env.APPDATA || join(home, "AppData/Roaming");
  const apps =
    platform === "win32" ? roaming : platform === "darwin" ? join(home, "Library/Application Support") : xdg;
  const storeApps = join(env.LOCALAPPDATA || join(home, "AppData/Local"), "Packages");
  const codeStorage = join(apps, "Code/User/globalStorage");
  const files: [string, ...string[]][] = [
    ["Claude Desktop", apps, "Claude/claude_desktop_config.json"],
    [
      "Claude Desktop",
      storeApps,
      "Claude_pzs8sxrjxfjjc/LocalCache/Roaming/Claude/claude_desktop_config.json",
    ],
    ["Claude Code", env.CLAUDE_CONFIG_DIR || home, ".claude.json"],
    ["Codex", env.CODEX_HOME || join(home, ".codex"), "config.toml"],
    ["Cursor", home, ".cursor/mcp.json"],
    ["VS Code", apps, "Code/User/mcp.json"],
    ["VS Code", apps, "Code/User/settings.json"],
    ["VS Code Insiders", apps, "Code - Insiders/User/mcp.json"],
    ["Cline", codeStorage, "saoudrizwan.claude-dev/settings/cline_mcp_settings.json"],
    ["Roo Code", codeStorage, "rooveterinaryinc.roo-cline/settings/mcp_settings.json"],
    ["Windsurf", home, ".codeium/windsurf/mcp_config.json"],
    ["Gemini CLI", home, ".gemini/settings.json"],
    ["Qwen Code", home, ".qwen/settings.json"],
    ["Trae", apps, "Trae/User/mcp.json"],
    ["Trae CN", apps, "Trae CN/User/mcp.json"],
    ["LM Studio", home, ".lmstudio/mcp.json"],
    ["Zed", platform === "win32" ? join(roaming, "Zed") : join(xdg, "zed"), "settings.json"],
    ["OpenCode", xdg, "opencode/opencode.json"],
    ["OpenCode", xdg, "opencode/opencode.jsonc"],
  ];
  return files.map(([app, ...path]) => [app, join(...path)]);
}

async function readApp(app: string, file: string): Promise<FoundConfig> {
  try {
    const list = await readServerList(file);
    return {
      app,
      file,
      list: { ...list, problems: list.problems.filter(({ key }) => key !== "serverListEmpty") },
    };
  } catch (error) {
    const problems = [notice("panelLocalRefused", explainFileError(error))];
    return { app, file, list: { remote: [], local: [], placeholders: [], localPlaceholders: [], problems } };
  }
}

/** Only the servers leave this process: the rest of such a file may be an app's whole history. */
export async function findConfigs(system: System): Promise<FoundConfig[]> {
  const present = configFiles(system).filter(([, file]) => existsSync(file));
  const found = await Promise.all(present.map(([app, file]) => readApp(app, file)));
  return found.filter(({ list }) => list.remote.length + list.local.length + list.problems.length > 0);
}

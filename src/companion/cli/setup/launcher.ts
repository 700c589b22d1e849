import { join } from "node:path";
import { type Installation, mainScriptOf } from "../../host/installation.ts";

export function launcherFile(folder: string, platform: NodeJS.Platform): string {
  return join(folder, platform === "win32" ? "host.bat" : "host.sh");
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A version manager may remove the Node that `setup` ran on, and then any other will do. */
export function launcherText(
  folder: string,
  { node, copy, path }: Installation,
  platform: NodeJS.Platform,
): string {
  if (platform === "win32") {
    // cmd.exe reads a batch file line by line while it runs, so the last line must leave before an update shows.
    return [
      "@echo off",
      "chcp 65001 <nul >nul",
      `set "CHAT_PLUS_NODE=${node.replaceAll("%", "%%")}"`,
      'if not exist "%CHAT_PLUS_NODE%" set "CHAT_PLUS_NODE=node"',
      `"%CHAT_PLUS_NODE%" "%~dp0${copy}\\dist\\cli\\main.js" host & exit /b`,
      "",
    ].join("\r\n");
  }
  return [
    "#!/bin/sh",
    `node=${quoted(node)}`,
    `[ -x "$node" ] || node=$(PATH=${quoted(path)}:$PATH; command -v node)`,
    `exec "\${node:-node}" ${quoted(mainScriptOf(join(folder, copy)))} host`,
    "",
  ].join("\n");
}

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { promisify } from "node:util";

/** What differs between computers, so that a test on one system can stand in for another. */
export interface System {
  platform: NodeJS.Platform;
  env: NodeJS.ProcessEnv;
  home: string;
  /** Gives a program's stdout, and rejects if it fails. */
  run(command: string, args: string[]): Promise<string>;
}

export function thisSystem(): System {
  return {
    platform: process.platform,
    env: process.env,
    home: homedir(),
    run: async (command, args) =>
      (await promisify(execFile)(command, args, { windowsHide: true, timeout: 30_000 })).stdout,
  };
}

/** Windows' own tools print in the console's code page, which loses the letters of many user names. */
export async function powerShell({ run }: System, script: string): Promise<string> {
  const inUtf8 = `[Console]::OutputEncoding = [Text.Encoding]::UTF8; ${script}`;
  return (await run("powershell.exe", ["-NoProfile", "-NonInteractive", "-Command", inUtf8])).trim();
}

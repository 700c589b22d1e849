// A browser that was started from the desktop lacks what a terminal has: nvm, Homebrew, uv, proxies.
import { spawn } from "node:child_process";
import { dirname, isAbsolute } from "node:path";
import * as z from "zod";
import { isInside } from "../gateway/inside.ts";
import { resolveLinks } from "../gateway/workspace/paths/links.ts";
import { FOLDER_VARIABLES, type Installation } from "./installation.ts";
import { powerShell, type System } from "./system.ts";

const SHELL_MS = 8000;
const PRINT_VARIABLES = 'process.stdout.write("<variables>" + JSON.stringify(process.env) + "</variables>")';
/** Browsers set these for their own libraries, which break other programs. */
const BROWSERS_OWN = /^(LD_LIBRARY_PATH|LD_PRELOAD|DYLD_\w+|MOZ_\w+|CHROME_\w+)$/;

const variablesSchema = z.record(z.string(), z.string());

export function pathDelimiter({ platform }: System): string {
  return platform === "win32" ? ";" : ":";
}

/** Windows spells it `Path`, and a copy of `process.env` no longer ignores case. */
export function pathOf(env: NodeJS.ProcessEnv): string {
  return Object.entries(env).find(([name]) => name.toUpperCase() === "PATH")?.[1] ?? "";
}

/** A shell's start-up files may print anything, ask questions or leave programs running. */
function askLoginShell(env: NodeJS.ProcessEnv): Promise<unknown> {
  // The script comes by way of variables, so that no shell's own quoting matters.
  const shell = spawn(
    env.SHELL || "/bin/sh",
    ["-i", "-l", "-c", '"$CHAT_PLUS_NODE" -e "$CHAT_PLUS_SCRIPT"'],
    {
      env: { ...env, CHAT_PLUS_NODE: process.execPath, CHAT_PLUS_SCRIPT: PRINT_VARIABLES },
      stdio: ["ignore", "pipe", "ignore"],
      detached: true,
      timeout: SHELL_MS,
      killSignal: "SIGKILL",
    },
  );
  return new Promise<string>((resolve, reject) => {
    let output = "";
    shell.stdout.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      const json = /<variables>(\{.*\})<\/variables>/s.exec(output)?.[1];
      if (json) resolve(json);
    });
    shell.on("error", reject).on("close", reject);
    setTimeout(reject, SHELL_MS).unref();
  })
    .then(JSON.parse)
    .finally(() => shell.stdout.destroy());
}

/** A program that was installed since the browser started is only in the registry's PATH. */
async function askRegistry(system: System): Promise<unknown> {
  const read = (scope: string): string => `[Environment]::GetEnvironmentVariable('Path', '${scope}')`;
  return { PATH: await powerShell(system, `${read("Machine")} + ';' + ${read("User")}`) };
}

/** Makes this process find the folders that `setup` used. */
export function adoptFolders(env: NodeJS.ProcessEnv, { folders }: Installation): void {
  for (const name of FOLDER_VARIABLES) {
    if (folders[name]) env[name] = folders[name];
    else delete env[name];
  }
}

/** The variables of a new terminal. PATH starts as it was during `setup`, and gains what was installed since. */
export async function userEnvironment(
  system: System,
  installation: Installation,
): Promise<NodeJS.ProcessEnv> {
  const inherited = Object.fromEntries(
    Object.entries(system.env).filter(([name]) => !BROWSERS_OWN.test(name)),
  );
  const asked = system.platform === "win32" ? askRegistry(system) : askLoginShell(inherited);
  const today = variablesSchema.safeParse(await asked.catch(() => undefined)).data ?? {};

  const delimiter = pathDelimiter(system);
  const folders = [installation.path, pathOf(today), pathOf(inherited), dirname(process.execPath)].flatMap(
    (path) => path.split(delimiter).filter(Boolean),
  );
  const others = Object.entries({ ...inherited, ...today }).filter(
    ([name]) => !/^(PATH|CHAT_PLUS_(NODE|SCRIPT))$/i.test(name),
  );
  const env = { ...Object.fromEntries(others), PATH: [...new Set(folders)].join(delimiter) };
  adoptFolders(env, installation);
  return env;
}

/**
 * A sandboxed command may write in a workspace, so a folder such as its `.venv/bin` must not decide what `npx`
 * is. A workspace that holds the whole home folder is left out of this, or no program of the user's would start.
 */
export async function pathOutside(workspaces: string[], path: string, system: System): Promise<string> {
  const home = await resolveLinks(system.home);
  const writable = workspaces.filter((root) => !isInside(root, home));
  const kept = await Promise.all(
    path
      .split(pathDelimiter(system))
      .filter((folder) => isAbsolute(folder))
      .map(async (folder) => {
        const readings = [folder, await resolveLinks(folder).catch(() => folder)];
        return writable.some((root) => readings.some((reading) => isInside(root, reading))) ? [] : [folder];
      }),
  );
  return kept.flat().join(pathDelimiter(system));
}

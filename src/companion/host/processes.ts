import { readFileSync } from "node:fs";
import { readlink } from "node:fs/promises";
import { basename } from "node:path";
import { powerShell, type System } from "./system.ts";

const BROWSER_PROGRAM = /chrom|edge|brave|vivaldi|opera|firefox|librewolf|waterfox/i;

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // One that has ended still answers until its parent has noticed, which in a container may be never.
    return process.platform !== "linux" || !/\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    // A process that we may not signal is another user's, and has only taken over the id.
    return false;
  }
}

async function describeStarter(system: System, parent: number): Promise<[pid: number, program: string]> {
  if (system.platform === "linux") return [parent, await readlink(`/proc/${parent}/exe`)];
  if (system.platform !== "win32")
    return [parent, await system.run("ps", ["-o", "comm=", "-p", `${parent}`])];
  // The launcher is a batch file, so one or two shells stand between the browser and the host.
  const [pid, program = ""] = (
    await powerShell(
      system,
      `$id = ${parent}; do { $p = Get-CimInstance Win32_Process -Filter ('ProcessId=' + $id); ` +
        "$id = $p.ParentProcessId } while ($p.Name -eq 'cmd.exe'); $p.ProcessId; $p.Name",
    )
  ).split(/\r?\n/);
  return [Number(pid), program];
}

/** Undefined when something else started the host, such as the portal of a sandboxed browser. */
export async function findBrowserPid(system: System, parent: number): Promise<number | undefined> {
  const [pid, program] = await describeStarter(system, parent).catch((): [number, string] => [0, ""]);
  return BROWSER_PROGRAM.test(basename(program)) ? pid : undefined;
}

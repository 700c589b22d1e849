import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** Lines that start with a process's id and its parent's. Small Linux systems have no `ps`. */
function processTable(): string[] {
  if (process.platform !== "linux") {
    return (spawnSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { encoding: "utf8" }).stdout ?? "").split(
      "\n",
    );
  }
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        return readFileSync(`/proc/${pid}/stat`, "utf8").replace(/\(.*\) \S/s, "");
      } catch {
        return ""; // It has just ended.
      }
    });
}

/** Also those that have left the process group, as a test runner's workers and a shell's jobs do. */
export function descendantsOf(ancestor: number): number[] {
  const pairs = processTable().map((line) => line.trim().split(/\s+/, 2).map(Number));
  const family = new Set([ancestor]);
  for (const member of family)
    for (const [pid, parent] of pairs) if (pid && parent === member) family.add(pid);
  return [...family].slice(1);
}

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const OF_THE_REAL_HOME =
  /^(XDG_(CONFIG|DATA|STATE|CACHE)_HOME|CHROME_CONFIG_HOME|CODEX_HOME|CLAUDE_CONFIG_DIR|SUDO_USER)$/;

export type Home = ReturnType<typeof makeHome>;

/** A home folder that no program has seen, under a name that needs quoting. */
export function makeHome(files: Record<string, string> = {}) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), "chat-plus-home-")));
  const path = join(parent, "李 O'Neil");
  const unset = Object.keys(process.env).filter((name) => OF_THE_REAL_HOME.test(name));

  const home = {
    path,
    /** Goes on top of this process's variables. */
    env: { ...Object.fromEntries(unset.map((name) => [name, undefined])), HOME: path, SHELL: "/bin/sh" },
    at: (...names: string[]) => join(path, ...names),

    write(name: string, content: string, mode = 0o644) {
      mkdirSync(dirname(home.at(name)), { recursive: true });
      writeFileSync(home.at(name), content, { mode });
      return home.at(name);
    },

    /** Those that run from this home, or were given a path in it. */
    processes: () =>
      execFileSync("ps", ["-A", "-ww", "-o", "pid=,args="], { encoding: "utf8" })
        .split("\n")
        .filter((line) => line.includes(parent))
        .map((line) => ({ pid: Number.parseInt(line, 10), line })),
    gateways: () => home.processes().flatMap(({ pid, line }) => (line.endsWith("shared-gateway") ? pid : [])),

    remove() {
      for (const pid of home.gateways()) process.kill(pid);
      rmSync(parent, { recursive: true, force: true, maxRetries: 10 });
    },
  };
  mkdirSync(path);
  for (const [name, content] of Object.entries(files)) home.write(name, content);
  return home;
}

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { setTimeout as delay } from "node:timers/promises";
import { getDefaultEnvironment } from "@modelcontextprotocol/client/stdio";
import crossSpawn from "cross-spawn";
import { descendantsOf } from "./descendants.ts";

export interface Command {
  command: string;
  args?: string[];
  env?: Record<string, string>;
  cwd?: string;
}

const WINDOWS = process.platform === "win32";
const GRACE_MS = 1000;

/** What programs need to find their proxy, mirror, certificates and helpers. The rest, our token included, stays with us. */
const INHERITED =
  /^((https?|all|no)_proxy|npm_config_(registry|cache)|(uv|pip)_(default_index|index_url)|node_extra_ca_certs|node_use_system_ca|ssl_cert_(file|dir)|(requests|curl|aws)_ca_bundle|git_ssl_ca(info|path)|pip_cert|npm_config_cafile|uv_native_tls|ssh_auth_sock|docker_(host|context|config|cert_path|tls_verify)|(java|cargo|rustup|gradle_user|android|volta|pnpm)_home|(pyenv|rbenv|dotnet)_root|go(path|root|proxy)|virtual_env|conda_prefix|nvm_dir|lang|lc_\w+|tz|tmp|tmpdir|(wayland_)?display|xdg_\w+)$/i;

function environment(own: Record<string, string> = {}): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED.test(name));
  // Windows ignores case, so a config's `Path` must replace our `PATH`.
  const added = Object.entries(own).map(([name, value]) => [WINDOWS ? name.toUpperCase() : name, value]);
  return { ...getDefaultEnvironment(), ...Object.fromEntries([...inherited, ...added]) };
}

function send(signal: NodeJS.Signals, target: number): void {
  try {
    process.kill(target, signal);
  } catch {
    // It has ended already.
  }
}

/** A process with all that it starts: `npx` puts a shell and npm between us and the server. */
export class ProcessTree {
  readonly child: ChildProcessWithoutNullStreams;
  /** Settles once the process has ended, or failed to start, and its output has been read. */
  readonly ended: Promise<void>;

  constructor({ command, args = [], env, cwd }: Command) {
    // cross-spawn finds and quotes for `npx.cmd` on Windows. Elsewhere, `detached` makes a process group.
    const options = { cwd, env: environment(env), detached: !WINDOWS, windowsHide: true };
    this.child = crossSpawn.spawn(command, args, options) as ChildProcessWithoutNullStreams;
    this.child.stdin.on("error", () => {}); // A closed pipe shows as the process's exit.
    this.ended = new Promise((resolve) => this.child.once("close", () => resolve()));
    const watchdog = this.startWatchdog();
    this.child.once("exit", async () => {
      // A launcher may end before its server has tidied up.
      this.signal("SIGTERM");
      await this.endsSoon();
      this.signal("SIGKILL");
      watchdog?.kill();
      // A descendant that left the group may hold the pipes open for ever.
      if (await this.endsSoon()) return;
      this.child.stdout.destroy();
      this.child.stderr.destroy();
    });
  }

  /** Closes stdin, then terminates, then kills, as the MCP specification asks. */
  async stop(): Promise<void> {
    this.child.stdin.end();
    if (await this.endsSoon()) return;
    this.signal("SIGTERM");
    if (!(await this.endsSoon())) await this.kill();
  }

  kill(): Promise<void> {
    const { pid, exitCode, signalCode } = this.child;
    const isAlive = pid !== undefined && exitCode === null && signalCode === null;
    const descendants = isAlive && !WINDOWS ? descendantsOf(pid) : [];
    this.signal("SIGKILL");
    for (const descendant of descendants) send("SIGKILL", descendant);
    return this.ended;
  }

  private endsSoon(): Promise<boolean> {
    return Promise.race([this.ended.then(() => true), delay(GRACE_MS, false, { ref: false })]);
  }

  private signal(signal: NodeJS.Signals): void {
    const { pid, exitCode, signalCode } = this.child;
    if (pid === undefined) return;
    if (WINDOWS) {
      // Once the process has ended, its id may be another's.
      if (exitCode === null && signalCode === null) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
      return;
    }
    send(signal, -pid);
  }

  /** Kills the group when our end of its stdin closes, which happens even if this process is killed. */
  private startWatchdog(): { kill(): void } | undefined {
    if (WINDOWS || this.child.pid === undefined) return undefined;
    const script = `read _; kill -s KILL -- -${this.child.pid}`;
    const watchdog = spawn("/bin/sh", ["-c", script], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
    });
    return watchdog.on("error", () => {}); // Without a shell, only the orderly stop is left.
  }
}

import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import type { FilesystemConfig } from "@anthropic-ai/sandbox-runtime";
import which from "which";
import { clip, oneLine } from "../../../../core/lib/clip.ts";
import type { NoSandbox } from "../../../../core/workspace/protocol.ts";
import { messageOf } from "../../log.ts";
import type { Command } from "../../process-tree.ts";
import { ripgrepPath } from "../finding/ripgrep.ts";
import { runTask } from "../tasks/run.ts";
import type { WrapRequest } from "../tasks/wrap-command.ts";
import script from "../tasks/wrap-command.ts?script";
import { COMMAND_VARIABLE, chooseShell, POSIX_SCRIPT, type Shell } from "./shell.ts";

const MAX_DETAIL = 160;

/** The programs that the library runs, and the package of each. */
const LINUX_PACKAGES = { bwrap: "bubblewrap", which: "which" };

/** A proxy's address may hold a password, and the others lead out of the sandbox. */
const WITHHELD = [
  "http_proxy",
  "https_proxy",
  "all_proxy",
  "npm_config_registry",
  "pip_index_url",
  "uv_index_url",
]
  .concat("uv_default_index", "ssh_auth_sock", "docker_host")
  .flatMap((name) => [name, name.toUpperCase()]);

let last: { request: string; line: string } | undefined;

/** The line that runs `COMMAND_VARIABLE` under this policy. It changes only when the policy does. */
async function sandboxLine({ program }: Shell, filesystem: FilesystemConfig): Promise<string> {
  const request: WrapRequest = {
    command: `unset ${WITHHELD.join(" ")}; ${POSIX_SCRIPT}`,
    shell: program,
    config: {
      filesystem,
      network: { allowedDomains: [], deniedDomains: [] },
      ripgrep: { command: await ripgrepPath() },
      mandatoryDenySearchDepth: 1,
    },
  };
  const key = JSON.stringify(request);
  if (last?.request === key) return last.line;
  // The library guards a dozen names in its current folder by creating empty files of those names, which in a
  // project git would list. So it runs in a folder that no command can write.
  const line = await runTask<string>(script, request, { cwd: "/dev" });
  last = { request: key, line };
  return line;
}

export async function sandboxed(
  command: Command,
  shell: Shell,
  filesystem: FilesystemConfig,
  temporary: string,
): Promise<Command> {
  // Tools that would write in the home folder are sent to the temporary one.
  const env = {
    ...command.env,
    TMPDIR: temporary,
    GOCACHE: join(temporary, "go-build"),
    npm_config_logs_dir: join(temporary, "npm-logs"),
    npm_config_update_notifier: "false",
  };
  return { ...command, args: ["-c", await sandboxLine(shell, filesystem)], env };
}

async function probe(): Promise<NoSandbox | undefined> {
  try {
    const shell = chooseShell(process.platform);
    const line = await sandboxLine(shell, { allowWrite: [], denyWrite: [], denyRead: [] });
    await promisify(execFile)(shell.program, ["-c", line], {
      env: { PATH: process.env.PATH, [COMMAND_VARIABLE]: "true" },
    });
    return undefined;
  } catch (error) {
    const stderr = error instanceof Error && "stderr" in error ? String(error.stderr) : messageOf(error);
    return { cause: "failed", detail: clip(oneLine(stderr), MAX_DETAIL) };
  }
}

let tried: Promise<NoSandbox | undefined> | undefined;

/** Why this computer has no sandbox, if so. One is really started, since containers and AppArmor may forbid it. */
export async function checkSandbox(
  platform: NodeJS.Platform = process.platform,
): Promise<NoSandbox | undefined> {
  // The library's sandbox for Windows is an alpha that needs an administrator.
  if (platform !== "linux" && platform !== "darwin") return { cause: "platform" };
  for (const [program, detail] of platform === "linux" ? Object.entries(LINUX_PACKAGES) : []) {
    if (!(await which(program, { nothrow: true }))) return { cause: "missing", detail };
  }
  tried ??= probe();
  const outcome = await tried;
  // The user may mend it while the gateway runs.
  if (outcome) tried = undefined;
  return outcome;
}

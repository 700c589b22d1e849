import which from "which";
import type { Command } from "../../process-tree.ts";

export interface Shell {
  /** As the model is told it. */
  name: string;
  program: string;
  /** They run the command that `COMMAND_VARIABLE` holds. */
  args: string[];
}

/** The command travels in a variable, so that no layer of quoting, ours or the system's, can change it. */
export const COMMAND_VARIABLE = "CHAT_PLUS_COMMAND";

/** One pipe for both outputs keeps their order. */
export const POSIX_SCRIPT = `exec "$0" -c "$${COMMAND_VARIABLE}" 2>&1`;

/** Without double quotes, which Windows would have to escape. PowerShell by itself exits with only 0 or 1. */
const POWERSHELL_SCRIPT = [
  "$ProgressPreference = 'SilentlyContinue'",
  "try { $OutputEncoding = [Console]::OutputEncoding = [Text.UTF8Encoding]::new($false) } catch {}",
  "$succeeded = $false",
  `Invoke-Expression ($env:${COMMAND_VARIABLE} + [char]10 + '$succeeded = $?')`,
  "if ($succeeded) { exit 0 } elseif ($LASTEXITCODE) { exit $LASTEXITCODE } else { exit 1 }",
].join("; ");

/** No pagers, colours or prompts, since no one is at a terminal. */
const UNATTENDED = {
  // An outermost bash whose input is a socket, as Node's pipes are, takes itself for a login and reads .bashrc.
  SHLVL: "2",
  NO_COLOR: "1",
  TERM: "dumb",
  PAGER: "cat",
  GIT_TERMINAL_PROMPT: "0",
  GIT_EDITOR: "true",
  PYTHONUNBUFFERED: "1",
  PYTHONIOENCODING: "utf-8",
};

type Find = (program: string) => string | null;

/** Bash rather than the user's own shell, since it is what models write. */
export function chooseShell(
  platform: NodeJS.Platform,
  find: Find = (name) => which.sync(name, { nothrow: true }),
): Shell {
  if (platform !== "win32") {
    const bash = find("bash");
    const program = bash ?? "/bin/sh";
    return { name: bash ? "bash" : "sh", program, args: ["-c", POSIX_SCRIPT, program] };
  }
  const modern = find("pwsh.exe");
  return {
    name: modern ? "PowerShell 7" : "Windows PowerShell 5.1, which has no && or ||",
    program: modern ?? "powershell.exe",
    // The default policy refuses npm.ps1. This holds for the one process, and yields to a company's policy.
    args: [
      "-NoLogo",
      "-NoProfile",
      "-NonInteractive",
      "-ExecutionPolicy",
      "RemoteSigned",
      "-Command",
      POWERSHELL_SCRIPT,
    ],
  };
}

export function shellCommand({ program, args }: Shell, command: string, cwd: string): Command {
  return { command: program, args, cwd, env: { ...UNATTENDED, [COMMAND_VARIABLE]: command } };
}

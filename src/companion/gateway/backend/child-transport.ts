import { once } from "node:events";
import { statSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import {
  deserializeMessage,
  type JSONRPCMessage,
  serializeMessage,
  type Transport,
} from "@modelcontextprotocol/client";
import { isSecretVariable } from "../../../core/lib/secret-variable.ts";
import { unmarkLongIntegers } from "../../../core/mcp/exact-json.ts";
import { markPayload } from "../../../core/mcp/exact-wire.ts";
import { messageOf, systemCodeOf } from "../log.ts";
import { type Command, ProcessTree } from "../process-tree.ts";

const MAX_MESSAGE_MEGABYTES = 64;
const LINE_FEED = 0x0a;
const STDERR_CHARACTERS = 4000;

function explainSpawnError(error: unknown, { command, cwd }: Command): string {
  if (cwd && !statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
    return `its folder ${cwd} does not exist. Correct "cwd" in the config`;
  }
  switch (systemCodeOf(error)) {
    case "ENOENT":
      return /\s/.test(command)
        ? `"${command}" was not found. Put only the program in "command", and its arguments in "args"`
        : `"${command}" was not found. Install it, or give its full path in "command"`;
    case "EACCES":
      return `"${command}" is not executable. Make it so, or put its interpreter in "command"`;
    default:
      return messageOf(error);
  }
}

/** MCP over a child's stdio. Unlike the SDK's transport, it ends the child's descendants and says why it ended. */
export class ChildTransport implements Transport {
  onclose?: () => void;
  onmessage?: (message: JSONRPCMessage) => void;

  /** The line that is coming in. The SDK's buffer would parse it, and so round its long integers. */
  private readonly unfinished: Buffer[] = [];
  private unfinishedBytes = 0;
  private tree?: ProcessTree;
  private stderr = "";
  private cause?: string;

  constructor(private readonly command: Command) {}

  async start(): Promise<void> {
    try {
      this.tree = new ProcessTree(this.command);
      this.listen(this.tree);
      await once(this.tree.child, "spawn");
    } catch (error) {
      this.cause = explainSpawnError(error, this.command);
      throw error;
    }
  }

  async send(message: JSONRPCMessage): Promise<void> {
    this.tree?.child.stdin.write(unmarkLongIntegers(serializeMessage(message)));
  }

  async close(): Promise<void> {
    await this.tree?.stop();
  }

  /** Why the process ended, or else `fallback`, followed by the end of its stderr. */
  explain(fallback: string): string {
    let stderr = stripVTControlCharacters(this.stderr).trim();
    // This text reaches clients, and through them perhaps a chat site.
    for (const [name, value] of Object.entries(this.command.env ?? {})) {
      if (isSecretVariable(name) && value.length > 3) stderr = stderr.replaceAll(value, `<${name}>`);
    }
    return `${this.cause ?? fallback}.${stderr && ` Its stderr ends with:\n${stderr}`}`;
  }

  private listen({ child, ended }: ProcessTree): void {
    // On Windows, a missing program is reported only after cmd.exe has started.
    child.on("error", (error) => {
      this.cause = explainSpawnError(error, this.command);
    });
    child.on("exit", (code, signal) => {
      if (!child.stdin.writableEnded) this.cause ??= `it ended with ${signal ?? `exit code ${code}`}`;
    });
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-STDERR_CHARACTERS);
    });
    child.stdout.on("data", (chunk: Buffer) => this.receive(chunk));
    ended.then(() => this.onclose?.());
  }

  private receive(chunk: Buffer): void {
    for (let start = 0; start < chunk.length; ) {
      const end = chunk.indexOf(LINE_FEED, start) + 1 || chunk.length;
      this.unfinished.push(chunk.subarray(start, end));
      this.unfinishedBytes += end - start;
      if (this.unfinishedBytes > MAX_MESSAGE_MEGABYTES * 1024 * 1024) {
        this.unfinished.length = 0;
        this.cause = `it sent a message larger than the limit of ${MAX_MESSAGE_MEGABYTES} MB. Ask it for less`;
        void this.tree?.kill();
        return;
      }
      if (chunk[end - 1] === LINE_FEED) {
        this.unfinishedBytes = 0;
        this.deliver(Buffer.concat(this.unfinished.splice(0)).toString());
      }
      start = end;
    }
  }

  private deliver(line: string): void {
    try {
      this.onmessage?.(deserializeMessage(markPayload(line)));
    } catch {
      // Many servers log to stdout, which is no reason to drop them.
    }
  }
}

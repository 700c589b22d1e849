// The gateway that browsers start: one for each user, with a list of servers that changes while it runs.
import { basename, dirname } from "node:path";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import { own } from "../../core/lib/own.ts";
import { serial } from "../../core/lib/serial.ts";
import {
  type CompanionMessage,
  REQUESTS,
  type RequestName,
  requestSchema,
} from "../../core/local/protocol.ts";
import { packagePath } from "../cli/package-root.ts";
import { startListener } from "../gateway/listener.ts";
import { type Log, messageOf } from "../gateway/log.ts";
import { defaultStateFolder } from "../gateway/state-folder.ts";
import { acceptLines, type Line, newSecret } from "./control-line.ts";
import { MAX_FRAME_BYTES } from "./frames.ts";
import { createHandlers, type Handlers } from "./handlers.ts";
import { readInstallation } from "./installation.ts";
import { Lifetime } from "./lifetime.ts";
import { configFolder } from "./places.ts";
import { claimRun } from "./runs.ts";
import { Served } from "./served.ts";
import { changeServers, readServers, type StoredServer } from "./stored-servers.ts";
import { thisSystem } from "./system.ts";

async function answer(handlers: Handlers, message: unknown): Promise<CompanionMessage> {
  const { id = 0, name = "", input } = requestSchema.safeParse(message).data ?? {};
  try {
    const parsed = own(REQUESTS, name)?.input.safeParse(input);
    if (!parsed?.success) throw new NoticeError(notice("panelLocalMismatch"));
    const reply = {
      type: "answer",
      id,
      output: await handlers[name as RequestName](parsed.data as never),
    } as const;
    if (Buffer.byteLength(JSON.stringify(reply)) <= MAX_FRAME_BYTES) return reply;
    throw new NoticeError(notice("panelLocalTooLarge"));
  } catch (error) {
    const cause = error instanceof NoticeError ? error.notice : notice("panelLocalRefused", messageOf(error));
    return { type: "refusal", id, cause };
  }
}

export async function runSharedGateway(): Promise<void> {
  const system = thisSystem();
  const [folder, stateFolder, copy] = [configFolder(system), defaultStateFolder(), packagePath()];
  const log: Log = (message) => console.error(`${new Date().toISOString()} ${message}`);
  // The token is never stored: only a browser that may start the host learns it.
  const token = newSecret();
  const listener = await startListener({ port: 0, token, log });
  const served = new Served(listener, stateFolder, log);
  const lifetime = new Lifetime();
  const lines = new Set<Line>();
  const inOrder = serial();

  async function publish(): Promise<void> {
    const problem = await readServers(folder)
      .then((stored) => served.update(stored))
      .then(() => undefined, messageOf);
    const newest = (await readInstallation(dirname(copy)))?.copy ?? basename(copy);
    const state = {
      origin: listener.origin,
      token,
      servers: served.list(),
      outdated: newest !== basename(copy),
      problem,
    };
    for (const line of lines) line.send({ type: "state", state } satisfies CompanionMessage);
  }

  const handlers = createHandlers({
    system,
    stateFolder,
    change: (edit): Promise<StoredServer[]> => inOrder(() => changeServers(folder, edit).finally(publish)),
    stop: lifetime.end,
  });

  const control = await acceptLines(async (line, browserPid) => {
    const release = lifetime.hold(browserPid);
    lines.add(line);
    await inOrder(publish);
    for await (const message of line.messages) void answer(handlers, message).then(line.send);
    lines.delete(line);
    release();
  });

  try {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, lifetime.end);
    if (await claimRun(folder, { pid: process.pid, line: control.address, copy })) await lifetime.over;
  } finally {
    lifetime.end();
    control.close();
    // Browsers must stop sending the token before the port is free for others.
    for (const line of lines) line.close();
    await inOrder(listener.close);
  }
  // A library's timer must not keep a process that no one can see.
  process.exit();
}

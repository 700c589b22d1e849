import type { GatewayEntry } from "../config/entry.ts";
import type { Log } from "../log.ts";
import { RemoteServer } from "../remote/remote-server.ts";
import { Backend } from "./backend.ts";
import { ChildTransport } from "./child-transport.ts";
import type { Roots } from "./roots.ts";

export interface BackendContext {
  log: Log;
  /** For the sign-ins of relayed servers. */
  stateFolder: string;
  roots?: Roots;
}

/** Nothing is started or reached until a client asks. */
export function openBackend(
  name: string,
  entry: GatewayEntry,
  { log, stateFolder, roots }: BackendContext,
): Backend {
  if ("command" in entry) {
    return new Backend(name, () => new ChildTransport(entry), log, {
      filter: entry,
      roots: roots?.sourceFor(entry),
    });
  }
  // The paths of the user's folders are no business of a server elsewhere, so it gets no roots.
  const remote = new RemoteServer(name, entry, stateFolder);
  return new Backend(name, () => remote.open(), log, { filter: entry, remote });
}

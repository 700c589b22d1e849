import type { Server, ServerEvent, Transport } from "@modelcontextprotocol/server";
import type { Backend } from "../backend/backend.ts";
import { createRelay } from "./relay.ts";

function announce(relay: Server, event: ServerEvent): Promise<void> {
  switch (event.kind) {
    case "tools_list_changed":
      return relay.sendToolListChanged();
    case "prompts_list_changed":
      return relay.sendPromptListChanged();
    case "resources_list_changed":
      return relay.sendResourceListChanged();
    case "resource_updated":
      return relay.sendResourceUpdated({ uri: event.uri });
  }
}

/** Serves a client of a protocol before 2026-07-28, which keeps a session, until the transport closes. */
export async function serveSession(backend: Backend, transport: Transport): Promise<void> {
  const relay = await createRelay(backend, { handshake: true });
  const watches = new Map<string, Promise<() => void>>();

  function unwatch(uri: string): void {
    // A watch that failed was reported to its request.
    watches.get(uri)?.then(
      (release) => release(),
      () => {},
    );
    watches.delete(uri);
  }

  if (relay.getCapabilities().resources?.subscribe) {
    relay.setRequestHandler("resources/subscribe", async ({ params: { uri } }) => {
      const watch = backend.watch(uri);
      unwatch(uri);
      watches.set(uri, watch);
      await watch;
      return {};
    });
    relay.setRequestHandler("resources/unsubscribe", ({ params: { uri } }) => {
      unwatch(uri);
      return {};
    });
  }

  const stopListening = backend.events.subscribe((event) => {
    if (event.kind === "resource_updated" && !watches.has(event.uri)) return;
    // It fails for a list that this server does not have, and for a client that has gone.
    announce(relay, event).catch(() => {});
  });
  relay.onclose = (): void => {
    stopListening();
    for (const uri of watches.keys()) unwatch(uri);
  };
  await relay.connect(transport);
}

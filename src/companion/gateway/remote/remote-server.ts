import { createHash, randomUUID } from "node:crypto";
import { InMemoryTransport, type Server } from "@modelcontextprotocol/server";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { McpHub } from "../../../core/mcp/hub.ts";
import { RELAY_REDIRECT_URL, type SignInAnswer, type SignInRequest } from "../../../core/mcp/relayed.ts";
import { isLoopback } from "../../../core/mcp/wire/http-failure.ts";
import { DEFAULT_SERVER } from "../../../core/settings/defaults.ts";
import type { BackendTransport } from "../backend/connect.ts";
import type { RelayedEntry } from "../config/entry.ts";
import { accountStore } from "./account-store.ts";
import { createFront, reach } from "./front.ts";
import { LoopbackWindow } from "./loopback-window.ts";

const SENDER_HEADER = "chat-plus-relay";

/** Clients set their own limits. */
const TIMEOUT_MINUTES = 1440;

/** A server with a URL, reached by the extension's own client from outside the browser, and so with no Origin. */
export class RemoteServer {
  private readonly id: string;
  private readonly sender = randomUUID();
  private readonly hub: McpHub;
  private loading?: Promise<void>;
  private window?: LoopbackWindow;
  private front?: Server;
  private knownTools?: string;

  constructor(
    private readonly name: string,
    private readonly entry: RelayedEntry,
    stateFolder: string,
  ) {
    this.id = createHash("sha256")
      .update(JSON.stringify([name, entry.url]))
      .digest("hex")
      .slice(0, 32);
    const window = (): LoopbackWindow | undefined => this.window;
    this.hub = new McpHub({
      store: accountStore(stateFolder),
      hasPermission: async () => true,
      identity: {
        get redirectUrl(): string {
          return window()?.redirectUrl ?? RELAY_REDIRECT_URL;
        },
        launch: async (url) => (await window()?.launch(url)) ?? "",
      },
      onChange: () => this.announceChange(),
    });
  }

  /** The client's end of a line to the server. Its `start` throws if the server cannot be reached. */
  open(): BackendTransport {
    const [near, far] = InMemoryTransport.createLinkedPair();
    const start = near.start.bind(near);
    return Object.assign(near, {
      start: async (): Promise<void> => {
        await this.load();
        const signedIn = await reach(this.hub, this.id);
        const [server] = this.hub.manifest();
        if (!server) throw new Error("the gateway is closing");
        this.front = createFront(this.hub, server, signedIn);
        await this.front.connect(far);
        await start();
      },
      instructions: async (): Promise<string> => {
        await this.hub.refreshInstructions(this.id);
        return this.hub.manifest()[0]?.instructions ?? "";
      },
    });
  }

  /** Answers once there is a page to open. `onSignedIn` has run before the browser is sent back. */
  async signIn({ returnUrl, client }: SignInRequest, onSignedIn: () => void): Promise<SignInAnswer> {
    await this.load();
    this.window = await LoopbackWindow.open(returnUrl, Boolean(client ?? this.entry.oauthClient));
    if (!this.window) return { cause: notice("serverSignInPortTaken", new URL(RELAY_REDIRECT_URL).port) };
    return this.window.begin(async (): Promise<Notice | undefined> => {
      const status = await this.hub.signIn(this.id, client);
      if (status.state === "failed") return status.cause;
      onSignedIn();
      return undefined;
    });
  }

  /** Another app's config may list this very gateway, which would then wait for itself. */
  sent(request: Request): boolean {
    return request.headers.get(SENDER_HEADER) === this.sender;
  }

  /** Deletes the tokens, and revokes them if the service offers that. */
  async signOut(): Promise<void> {
    await this.load();
    await this.hub.signOut(this.id);
  }

  async close(): Promise<void> {
    await Promise.all([this.window?.close(), this.hub.close()]);
  }

  private load(): Promise<void> {
    const { id, name, entry } = this;
    const { url, transport, oauthClient } = entry;
    const headers = {
      ...entry.headers,
      ...(isLoopback(new URL(url)) && { [SENDER_HEADER]: this.sender }),
    };
    this.loading ??= this.hub.configure([
      {
        ...DEFAULT_SERVER,
        id,
        name,
        alias: "remote",
        url,
        transport,
        headers,
        oauthClient,
        timeoutMinutes: TIMEOUT_MINUTES,
      },
    ]);
    return this.loading;
  }

  private announceChange(): void {
    const tools = JSON.stringify(this.hub.manifest()[0]?.tools);
    // It fails only for a line that has closed.
    if (tools !== this.knownTools) this.front?.sendToolListChanged().catch(() => {});
    this.knownTools = tools;
  }
}

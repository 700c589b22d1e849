import type { FetchLike } from "@modelcontextprotocol/client";
import { Calls } from "./calls.ts";
import { Connection, type ConnectionDeps } from "./connection.ts";
import { toFailure } from "./failure.ts";
import { Account } from "./oauth/account.ts";
import { signInAtGateway, signOutAtGateway } from "./oauth/relayed-sign-in.ts";
import { serviceFetch } from "./oauth/service-fetch.ts";
import { type Identity, type OwnClient, signIn } from "./oauth/sign-in.ts";
import { linkSettings, loadMemory, type ServerMemory } from "./server-memory.ts";
import type { ServerSettings } from "./server-settings.ts";
import type { KeyValueStore } from "./store.ts";
import type { ServerStatus } from "./types.ts";
import { serverFetch } from "./wire/server-fetch.ts";

export interface ServerDeps extends Omit<ConnectionDeps, "memory" | "account"> {
  store: KeyValueStore;
  identity: Identity;
}

/** Everything held for one server at one URL. Its connection is replaced when the credentials change. */
export class Server {
  settings: ServerSettings;
  connection: Connection;
  readonly memory: ServerMemory;
  readonly calls: Calls;
  readonly #deps: ServerDeps & ConnectionDeps;
  #signingIn: Promise<ServerStatus> | undefined;
  #closed = false;

  private constructor(settings: ServerSettings, deps: ServerDeps & ConnectionDeps) {
    this.settings = settings;
    this.#deps = deps;
    this.memory = deps.memory;
    this.connection = new Connection(settings, deps);
    this.calls = new Calls(this);
  }

  static async load(settings: ServerSettings, deps: ServerDeps): Promise<Server> {
    const [memory, account] = await Promise.all([
      loadMemory(deps.store, settings),
      Account.load(deps.store, settings, serviceFetch(deps.hasPermission)),
    ]);
    return new Server(settings, { ...deps, memory, account });
  }

  /** Takes new settings for the same URL, and says whether they call for a new connection. */
  update(settings: ServerSettings): boolean {
    const before = this.settings;
    this.settings = settings;
    if (linkSettings(before) === linkSettings(settings) && before.enabled === settings.enabled) return false;
    void this.#replaceConnection();
    return true;
  }

  /** A second click joins the window that is already open. */
  signIn(ownClient?: OwnClient): Promise<ServerStatus> {
    this.#signingIn ??= this.#signIn(ownClient).finally(() => {
      this.#signingIn = undefined;
    });
    return this.#signingIn;
  }

  async signOut(): Promise<ServerStatus> {
    await this.#replaceConnection();
    // If the gateway cannot be told, the listing below says why.
    if (this.memory.value.relayed)
      await Promise.allSettled([signOutAtGateway(this.settings.url, this.#fetch())]);
    await this.#deps.account.signOut();
    // A call in between may have opened a session with the old token.
    await this.#replaceConnection();
    return this.connection.discover();
  }

  async close(): Promise<void> {
    this.#closed = true;
    const ended = this.connection.end();
    this.memory.close();
    await ended;
    this.#deps.account.record.close();
  }

  /** Resolves when nothing of the server is stored. Saying goodbye to it goes on in the background. */
  async forget(): Promise<void> {
    const { account } = this.#deps;
    void this.close().then(() => account.signOut());
    await Promise.all([this.memory.delete(), account.record.delete()]);
  }

  async #signIn(ownClient?: OwnClient): Promise<ServerStatus> {
    const { account, identity } = this.#deps;
    const { url, oauthClient } = this.settings;
    const client =
      ownClient ??
      (oauthClient ? { clientId: oauthClient.id, clientSecret: oauthClient.secret || undefined } : undefined);
    // The server's refusal names the service and the scopes.
    if (!account.record.value.challenge) {
      const status = await this.connection.discover();
      if (status.state === "failed" && status.needs !== "sign-in") return status;
    }
    try {
      if (this.memory.value.relayed) await signInAtGateway(url, this.#fetch(), identity, client);
      else await signIn(account, identity, client);
    } catch (error) {
      await this.connection.noteFailure(toFailure(error));
      return this.connection.status;
    }
    void this.#replaceConnection();
    return this.connection.discover();
  }

  #fetch(): FetchLike {
    return serverFetch(this.settings.headers, this.#deps.account, this.#deps.fetch);
  }

  #replaceConnection(): Promise<void> {
    const ended = this.connection.end();
    if (!this.#closed) this.connection = new Connection(this.settings, this.#deps);
    return ended;
  }
}

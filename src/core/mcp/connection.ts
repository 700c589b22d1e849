import { notice } from "../i18n/notice.ts";
import { missingPermission, ServerFailure, toFailure } from "./failure.ts";
import type { Account } from "./oauth/account.ts";
import { linkSettings, type ServerMemory } from "./server-memory.ts";
import type { ServerSettings } from "./server-settings.ts";
import { readToolList } from "./tool-list.ts";
import type { ServerStatus } from "./types.ts";
import { RAW_TOOLS } from "./wire/client.ts";
import { listAll } from "./wire/requests.ts";
import { findRoute, type Route } from "./wire/routes.ts";
import { type Network, serverFetch } from "./wire/server-fetch.ts";
import { Session } from "./wire/session.ts";
import type { StreamBudget } from "./wire/stream-budget.ts";
import type { SavedSession } from "./wire/transports.ts";

const LIST_TIMEOUT_MS = 60_000;
/**
 * After such a pause the tools are listed before a call. That is safe to repeat, so a server that is gone
 * is found out while the call has certainly not run.
 */
const TRUST_SILENCE_MS = 30_000;
/** Servers announce each tool that they add. */
const CHANGE_DELAY_MS = 100;

export interface ConnectionDeps {
  memory: ServerMemory;
  account: Account;
  budget: StreamBudget;
  /** For every request to the server itself, as opposed to its sign-in service. */
  fetch?: Network;
  hasPermission(url: string): Promise<boolean>;
  onChange(): void;
}

/** Keeps one session to a server ready on demand, with its status and its list of tools. */
export class Connection {
  status: ServerStatus;
  readonly #server: ServerSettings;
  readonly #deps: ConnectionDeps;
  #session: Session | undefined;
  #listing: Promise<Session> | undefined;
  #changeTimer: ReturnType<typeof setTimeout> | undefined;
  #users = 0;
  #ended = false;

  constructor(server: ServerSettings, deps: ConnectionDeps) {
    this.#server = server;
    this.#deps = deps;
    const { failure } = deps.memory.value;
    this.status = failure ? { state: "failed", ...failure } : { state: "idle" };
  }

  /** Runs `work` on a session that is believed to be alive. If there is none, `work` never starts. */
  use<Value>(work: (session: Session) => Promise<Value>): Promise<Value> {
    return this.#counted(async () => {
      this.#refuseIfEnded();
      const session = this.#trustedSession() ?? (await this.#list());
      await session.listen();
      return work(session);
    });
  }

  async discover(): Promise<ServerStatus> {
    await Promise.allSettled([this.#counted(() => this.#list())]);
    return this.status;
  }

  /** Before 2026-07-28, instructions come with the handshake and hold for as long as its session. */
  async refreshInstructions(): Promise<void> {
    const { memory, onChange } = this.#deps;
    const known = this.#session;
    await this.use(async (session) => {
      if (session !== known || session.client.getProtocolEra() !== "modern") return;
      await session.client.discover({ timeout: LIST_TIMEOUT_MS });
      if (this.#ended || session.introduction?.instructions === memory.value.instructions) return;
      await memory.update({ ...session.introduction });
      onChange();
    });
  }

  async noteFailure({ notice: cause, facts: { needs, origin, relayed } }: ServerFailure): Promise<void> {
    if (this.#ended) return;
    const failure = { cause, ...(needs && { needs }), ...(origin && { origin }) };
    this.#setStatus({ state: "failed", ...failure });
    await this.#deps.memory.update({ failure, ...(relayed && { relayed }) });
  }

  async end(): Promise<void> {
    this.#ended = true;
    clearTimeout(this.#changeTimer);
    await Promise.all([
      this.#deps.memory.update({ link: undefined, failure: undefined }),
      this.#session?.end(),
    ]);
  }

  #trustedSession(): Session | undefined {
    const session = this.#session;
    if (!session?.usable || session.heardAt === 0 || this.status.state !== "connected") return undefined;
    // A server that is at work on another call is known to be there, and may be too busy to list.
    const atWork = this.#users > 1 && !this.#listing;
    return atWork || Date.now() - session.heardAt < TRUST_SILENCE_MS ? session : undefined;
  }

  async #counted<Value>(work: () => Promise<Value>): Promise<Value> {
    this.#users++;
    try {
      return await work();
    } finally {
      if (--this.#users === 0) this.#deps.budget.wake();
    }
  }

  #list(): Promise<Session> {
    this.#listing ??= this.#connectAndList()
      .catch(async (error: unknown) => {
        const failure = toFailure(error);
        await this.noteFailure(failure);
        throw failure;
      })
      .finally(() => {
        this.#listing = undefined;
      });
    return this.#listing;
  }

  async #connectAndList(): Promise<Session> {
    const { memory, hasPermission } = this.#deps;
    if (this.status.state === "idle") this.#setStatus({ state: "connecting" });
    if (!(await hasPermission(this.#server.url))) throw missingPermission(this.#server.url);
    const link = memory.value.link?.settings === linkSettings(this.#server) ? memory.value.link : undefined;
    try {
      if (this.#session?.usable) return await this.#listOn(this.#session);
      if (!this.#session && link?.session && memory.value.hasPrompts !== undefined)
        return await this.#listOn(await this.#open(link.route, link.session));
    } catch (error) {
      // The session may well be intact, with whatever state the server keeps in it.
      const { kind, needs, status } = toFailure(error).facts;
      if (kind === "unreachable" || needs || status === 429) throw error;
      this.#session?.retire();
    }
    return this.#listOn(await findRoute(this.#server, link?.route, (route) => this.#open(route)));
  }

  async #open(route: Route, saved?: SavedSession): Promise<Session> {
    this.#refuseIfEnded();
    const { account, budget } = this.#deps;
    const deps = {
      fetch: serverFetch(this.#server.headers, account, this.#deps.fetch),
      budget,
      isIdle: (): boolean => this.#users === 0,
      onToolsChanged: (): void => this.#listAgain(),
    };
    const session = new Session(route, deps, saved);
    this.#session = session;
    await session.connect();
    return session;
  }

  async #listOn(session: Session): Promise<Session> {
    const { memory, account } = this.#deps;
    await session.listen();
    const entries = await listAll(session, "tools/list", RAW_TOOLS, { silenceMs: LIST_TIMEOUT_MS });
    this.#refuseIfEnded();
    const tools = readToolList(entries, memory.value.tools ?? []);
    const before = memory.value;
    await memory.update({
      tools,
      ...session.introduction,
      ...(session.introduction && { relayed: session.relay && true }),
      failure: undefined,
      link: { settings: linkSettings(this.#server), route: session.route, session: session.saved },
    });
    const status: ServerStatus = {
      state: "connected",
      protocolVersion: session.protocolVersion,
      transport: session.route.transport,
      signedIn: session.relay?.signedIn ?? account.accessToken !== undefined,
      ...(entries.length > tools.length && { skippedTools: entries.length - tools.length }),
    };
    if (JSON.stringify([status, memory.value]) !== JSON.stringify([this.status, before]))
      this.#setStatus(status);
    return session;
  }

  #listAgain(): void {
    this.#changeTimer ??= setTimeout(async () => {
      // A listing that is under way may have begun before the change.
      await Promise.allSettled([this.#listing]);
      this.#changeTimer = undefined;
      if (!this.#ended) await this.discover();
    }, CHANGE_DELAY_MS);
  }

  #refuseIfEnded(): void {
    if (this.#ended) throw new ServerFailure(notice("serverChanged"), { kind: "refused" });
  }

  #setStatus(status: ServerStatus): void {
    this.status = status;
    this.#deps.onChange();
  }
}

import type { Client, ProgressCallback, Request, Result } from "@modelcontextprotocol/client";
import { InMemoryServerEventBus } from "@modelcontextprotocol/server";
import { z } from "zod";
import type { ToolFilter } from "../config/entry.ts";
import { type Log, messageOf } from "../log.ts";
import type { RemoteServer } from "../remote/remote-server.ts";
import { type BackendTransport, type Connection, connect, explain, NO_TIMEOUT } from "./connect.ts";
import { type Asker, Questions } from "./questions.ts";
import type { RootSource } from "./roots.ts";
import { Watches } from "./watches.ts";

export interface Caller {
  signal: AbortSignal;
  onprogress?: ProgressCallback;
  /** Set for requests during which the server may put a question to the user. */
  asker?: Asker;
}

interface BackendOptions {
  filter?: ToolFilter;
  roots?: RootSource;
  remote?: RemoteServer;
}

/** A client's probe and its fallback share one failure, and retries cannot start processes without pause. */
const RETRY_PAUSE_MS = 1000;

/** Results pass unchecked, so that one malformed tool does not hide the others. */
const anyResult = z.looseObject({});

/** One server, shared by all clients: started by the first request, and again by the first after a crash. */
export class Backend {
  readonly events = new InMemoryServerEventBus();
  readonly filter: ToolFilter;
  /** Set for a server that is relayed from a URL. */
  readonly remote?: RemoteServer;
  private readonly roots?: RootSource;
  private readonly questions = new Questions();
  private readonly watches = new Watches();
  private connection?: Promise<Connection>;
  private transport?: BackendTransport;
  private crashed = false;
  private closed = false;

  constructor(
    readonly name: string,
    private readonly createTransport: () => BackendTransport,
    private readonly log: Log,
    { filter = {}, roots, remote }: BackendOptions = {},
  ) {
    this.filter = filter;
    this.roots = roots;
    this.remote = remote;
  }

  async client(): Promise<Client> {
    return (await this.connected()).client;
  }

  async ownMethods(): Promise<string[] | undefined> {
    return (await this.connected()).transport.ownMethods;
  }

  /** As they are now, where the server can be asked again. Otherwise as they were at its start. */
  async instructions(): Promise<string | undefined> {
    const { client, transport } = await this.connected();
    try {
      if (transport.instructions) return await transport.instructions();
      if (client.getProtocolEra() === "modern") return (await client.discover()).instructions;
    } catch (error) {
      this.log(`The server "${this.name}" did not renew its instructions: ${messageOf(error)}`);
    }
    return client.getInstructions();
  }

  async request(request: Request, { asker, ...options }: Caller): Promise<Result> {
    const { client, transport } = await this.connected();
    const send = (): Promise<Result> =>
      client.request(request, anyResult, { ...options, timeout: NO_TIMEOUT });
    try {
      return await (asker ? this.questions.during(asker, send) : send());
    } catch (error) {
      if (client.transport) throw error;
      const cause = explain(transport, "the gateway is closing");
      throw new Error(
        `The server "${this.name}" stopped before it answered, so the outcome is unknown: ${cause}`,
      );
    }
  }

  /** Has updates of a resource published on `events`, until the returned function is called. */
  async watch(uri: string): Promise<() => void> {
    return this.watches.add(await this.client(), uri);
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.transport?.close();
    await this.remote?.close();
  }

  /** Has the next request shake hands anew, as after a sign-in. Calls under way finish on the old line. */
  restart(): void {
    this.forget();
    this.events.publish({ kind: "tools_list_changed" });
  }

  private connected(): Promise<Connection> {
    const connection: Promise<Connection> =
      this.connection ??
      this.start().catch((error: unknown) => {
        const message = `The server "${this.name}" ${this.remote ? "cannot be used" : "could not start"}: ${messageOf(error)}`;
        if (!this.closed) this.log(message);
        setTimeout(() => this.connection === connection && this.forget(), RETRY_PAUSE_MS).unref();
        throw new Error(message, { cause: error });
      });
    this.connection = connection;
    return connection;
  }

  private async start(): Promise<Connection> {
    const { client, transport } = await connect({
      open: () => this.open(),
      events: this.events,
      ask: (question, signal) => this.questions.ask(question, signal),
      roots: this.roots,
    });
    // From 2026-07-28 on there is no such notification: a server asks whenever it needs them.
    const stopTelling = this.roots?.onChange(() => client.sendRootsListChanged().catch(() => {}));
    client.onclose = (): void => {
      stopTelling?.();
      this.forget();
      if (this.closed) return;
      this.crashed = true;
      this.log(
        `The server "${this.name}" stopped, and starts again when needed: ${explain(transport, "it closed")}`,
      );
    };
    if (this.crashed) {
      await this.watches.renew(client);
      for (const list of ["tools", "prompts", "resources"] as const) {
        this.events.publish({ kind: `${list}_list_changed` });
      }
    }
    return { client, transport };
  }

  private open(): BackendTransport {
    if (this.closed) throw new Error("the gateway is closing.");
    this.transport = this.createTransport();
    return this.transport;
  }

  private forget(): void {
    this.connection = undefined;
  }
}

import { NoticeError, notice } from "../i18n/notice.ts";
import { checkArguments } from "./arguments.ts";
import type { OwnClient } from "./oauth/sign-in.ts";
import { Server, type ServerDeps } from "./server.ts";
import type { ServerSettings } from "./server-settings.ts";
import type {
  CallOptions,
  JsonObject,
  Manifest,
  Prompt,
  PromptMessage,
  ResourceList,
  ServerStatus,
  Tool,
  ToolResult,
} from "./types.ts";
import { StreamBudget } from "./wire/stream-budget.ts";

export type HubDeps = Omit<ServerDeps, "budget">;

const GONE = { state: "failed", cause: notice("serverDisabled") } satisfies ServerStatus;

/** The user's MCP servers. Each connects when it is first needed, and none waits for another. */
export class McpHub {
  readonly #deps: ServerDeps;
  #servers = new Map<string, Server>();
  #configured: Promise<unknown> = Promise.resolve();

  constructor(deps: HubDeps) {
    this.#deps = { ...deps, budget: new StreamBudget() };
  }

  /** Loads the last known tools. Servers that are new or changed are then listed in the background. */
  configure(servers: ServerSettings[]): Promise<void> {
    const done = this.#configured.then(() => this.#apply(servers));
    this.#configured = Promise.allSettled([done]);
    return done;
  }

  /** The enabled servers with their last known tools, whether or not they can be reached now. */
  manifest(): Manifest {
    return [...this.#servers.values()]
      .filter(({ settings }) => settings.enabled)
      .map(({ settings: { id, name, alias }, memory }) => {
        const { tools = [], hasResources, hasPrompts, instructions } = memory.value;
        return {
          id,
          name,
          alias,
          tools,
          hasResources,
          ...(hasPrompts && { hasPrompts }),
          ...(instructions && { instructions }),
        };
      });
  }

  status(id: string): ServerStatus {
    return this.#servers.get(id)?.connection.status ?? GONE;
  }

  /** Connects if need be, and lists the tools. Never rejects. */
  async discover(id: string): Promise<ServerStatus> {
    for (;;) {
      const connection = (await this.#find(id))?.connection;
      await connection?.discover();
      // New settings may have replaced the connection meanwhile.
      if ((await this.#find(id))?.connection === connection) return this.status(id);
    }
  }

  /** Asks for the server's instructions again, as for a new conversation. On failure the last known stay. */
  async refreshInstructions(id: string): Promise<void> {
    const server = await this.#find(id);
    if (server?.settings.enabled) await Promise.allSettled([server.connection.refreshInstructions()]);
  }

  /** Throws an error named `InvalidArguments`. */
  checkArguments(tool: Tool, args: JsonObject): void {
    checkArguments(tool, args);
  }

  /** Rejects with a NoticeError. A result with `isError` is a result. */
  async call(id: string, toolName: string, args: JsonObject, options: CallOptions): Promise<ToolResult> {
    return (await this.#require(id)).calls.callTool(toolName, args, options);
  }

  /** Any other request, with the care of a call: it is never repeated if it may have run. */
  async request(id: string, method: string, params: JsonObject, options: CallOptions): Promise<JsonObject> {
    return (await this.#require(id)).calls.request(method, params, options);
  }

  async listPrompts(id: string, signal: AbortSignal): Promise<Prompt[]> {
    return (await this.#require(id)).calls.listPrompts(signal);
  }

  async getPrompt(
    id: string,
    name: string,
    args: Record<string, string>,
    options: CallOptions,
  ): Promise<PromptMessage[]> {
    return (await this.#require(id)).calls.getPrompt(name, args, options);
  }

  async listResources(id: string, signal: AbortSignal): Promise<ResourceList> {
    return (await this.#require(id)).calls.listResources(signal);
  }

  async readResource(id: string, uri: string, signal: AbortSignal): Promise<{ contents: JsonObject[] }> {
    return (await this.#require(id)).calls.readResource(uri, signal);
  }

  /** The only way that a sign-in window opens, so call it only on the user's click. Never rejects. */
  async signIn(id: string, ownClient?: OwnClient): Promise<ServerStatus> {
    return (await this.#find(id))?.signIn(ownClient) ?? GONE;
  }

  async signOut(id: string): Promise<ServerStatus> {
    return (await this.#find(id))?.signOut() ?? GONE;
  }

  /** Ends every session. Tool lists and sign-ins stay stored. */
  async close(): Promise<void> {
    await this.#configured;
    const servers = [...this.#servers.values()];
    this.#servers = new Map();
    await Promise.all(servers.map((server) => server.close()));
  }

  async #find(id: string): Promise<Server | undefined> {
    await this.#configured;
    return this.#servers.get(id);
  }

  async #require(id: string): Promise<Server> {
    const server = await this.#find(id);
    if (!server) throw new NoticeError(GONE.cause);
    return server;
  }

  async #apply(all: ServerSettings[]): Promise<void> {
    const before = this.#servers;
    const isKept = ({ settings }: Server): boolean =>
      all.some(({ id, url }) => id === settings.id && url === settings.url);
    await Promise.all(
      [...before.values()].filter((server) => !isKept(server)).map((server) => server.forget()),
    );

    const due: Server[] = [];
    const servers = await Promise.all(
      all.map(async (settings) => {
        const known = before.get(settings.id);
        const server = known && isKept(known) ? known : await Server.load(settings, this.#deps);
        if (server === known ? server.update(settings) : !server.memory.value.tools) due.push(server);
        return server;
      }),
    );
    this.#servers = new Map(servers.map((server) => [server.settings.id, server]));
    for (const { settings, connection } of due) if (settings.enabled) void connection.discover();
    this.#deps.onChange();
  }
}

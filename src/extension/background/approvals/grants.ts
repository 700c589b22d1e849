import { browser } from "wxt/browser";
import type { Coverage } from "../../../core/approval/coverage.ts";
import { own } from "../../../core/lib/own.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { ListedGrant } from "../../messages/approvals.ts";
import type { Tab } from "../tab.ts";
import { announce } from "../tab-orders.ts";

const STORED_AS = "grants";
const MAX_GRANTS = 300;

/** A call, as far as a grant is concerned with it. */
export interface GrantRequest {
  tab: Tab;
  conversation: string;
  runId: string;
  server: ServerSettings;
  toolName: string;
  tool: string;
  coverage: Coverage;
  /** The same for all calls that one grant covers. */
  key: string;
}

interface Grant extends ListedGrant {
  tabId: number;
  conversation: string;
  runId: string;
  key: string;
  basis: string;
}

/** The settings under which a grant was given. It ends with any change to them. */
function basisOf(server: ServerSettings, toolName: string): string {
  return JSON.stringify([
    server.url,
    server.enabled,
    server.policy,
    server.folder?.mode,
    own(server.policies, toolName),
  ]);
}

function covers(grant: Grant, request: GrantRequest): boolean {
  return (
    grant.tabId === request.tab.id &&
    grant.host === request.tab.host &&
    grant.conversation === request.conversation &&
    grant.serverId === request.server.id &&
    grant.toolName === request.toolName &&
    grant.key === request.key &&
    grant.basis === basisOf(request.server, request.toolName) &&
    (grant.scope === "conversation" || grant.runId === request.runId)
  );
}

/** What the user has allowed beyond one call. `storage.session` outlasts the background, and is never on disk. */
export class Grants {
  #all: Grant[] = [];

  async load(): Promise<void> {
    const stored = await browser.storage.session.get<Record<string, Grant[]>>(STORED_AS);
    this.#all = stored[STORED_AS] ?? [];
  }

  /** Newest first. */
  list(): ListedGrant[] {
    return this.#all.map(({ tabId, conversation, runId, key, basis, ...listed }) => listed).reverse();
  }

  allow(request: GrantRequest): boolean {
    return this.#all.some((grant) => covers(grant, request));
  }

  add(request: GrantRequest, scope: ListedGrant["scope"]): Promise<void> {
    const { tab, server, ...rest } = request;
    const others = this.#all.filter((grant) => grant.scope !== scope || !covers(grant, request));
    const grant: Grant = {
      ...rest,
      id: crypto.randomUUID(),
      tabId: tab.id,
      host: tab.host,
      serverId: server.id,
      basis: basisOf(server, request.toolName),
      scope,
      grantedAt: Date.now(),
    };
    return this.#replace([...others, grant].slice(-MAX_GRANTS));
  }

  revoke(ids: string[]): Promise<void> {
    return this.#drop(({ id }) => ids.includes(id));
  }

  endBlock(runId: string): Promise<void> {
    return this.#drop((grant) => grant.scope === "block" && grant.runId === runId);
  }

  forgetTab(tabId: number): Promise<void> {
    return this.#drop((grant) => grant.tabId === tabId);
  }

  follow(servers: ServerSettings[]): Promise<void> {
    return this.#drop(({ serverId, toolName, basis }) => {
      const server = servers.find(({ id }) => id === serverId);
      return !server || basisOf(server, toolName) !== basis;
    });
  }

  async #drop(ends: (grant: Grant) => boolean): Promise<void> {
    if (this.#all.some(ends)) await this.#replace(this.#all.filter((grant) => !ends(grant)));
  }

  async #replace(grants: Grant[]): Promise<void> {
    this.#all = grants;
    announce("activity");
    const lasting = grants.filter(({ scope }) => scope === "conversation");
    // An older list must not outlive a failed write, or what was revoked would come back.
    await browser.storage.session
      .set({ [STORED_AS]: lasting })
      .catch(() => browser.storage.session.remove(STORED_AS));
  }
}

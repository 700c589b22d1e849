import bundledAdapters from "virtual:bundled-adapters";
import type { AdapterMeta } from "../../core/adapter/contract.ts";
import { ADAPTER_MEMORY_MB, loadAdapter } from "../../core/adapter/runtime.ts";
import type { LoadedAdapter } from "../../core/adapter/wire.ts";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import type { SpawnWorker } from "../../core/sandbox/channel.ts";
import { Sandbox } from "../../core/sandbox/sandbox.ts";
import type { Settings } from "../../core/settings/schema.ts";
import { siteOf } from "../../core/settings/selection.ts";
import { openSplitStore } from "./private-store.ts";
import type { Tab } from "./tab.ts";

const IDLE_MS = 60_000;

export function bundledFor(host: string): (typeof bundledAdapters)[number] | undefined {
  return bundledAdapters.find(({ meta }) => meta.hosts?.includes(host));
}

/** The user's script for the host, else the bundled one; null where the site is switched off. */
export function scriptFor(settings: Settings, host: string): string | null {
  const site = siteOf(settings, host);
  if (!settings.enabled || !site.enabled) return null;
  return site.script ?? bundledFor(host)?.script ?? null;
}

export function hostsWithAdapter(settings: Settings): string[] {
  const hosts = [...bundledAdapters.flatMap(({ meta }) => meta.hosts ?? []), ...Object.keys(settings.sites)];
  return [...new Set(hosts)].filter((host) => scriptFor(settings, host) !== null);
}

/** Runs adapter scripts: one sandbox for all, with a realm for each tab, so that tabs share no variable. */
export class Adapters {
  readonly #sandbox: Sandbox;
  readonly scriptOf: (tab: Tab) => string | null;
  readonly #byTab = new Map<number, { script: string; adapter: LoadedAdapter }>();
  readonly #metas = openSplitStore<{ script: string; meta: AdapterMeta }>("adapter-metas", {
    entries: 100,
    characters: 20_000_000,
  });
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(spawn: SpawnWorker, scriptOf: (tab: Tab) => string | null) {
    this.#sandbox = new Sandbox(spawn, { memoryMb: ADAPTER_MEMORY_MB });
    this.scriptOf = scriptOf;
  }

  forTab(tab: Tab): LoadedAdapter {
    const script = this.scriptOf(tab);
    if (script === null) throw new NoticeError(notice("adapterMissing", tab.host));
    this.#releaseWhenIdle();
    const known = this.#byTab.get(tab.id);
    if (known?.script === script) return known.adapter;
    this.forget(tab.id);
    const adapter = loadAdapter(this.#sandbox, `tab-${tab.id}`, script);
    this.#byTab.set(tab.id, { script, adapter });
    return adapter;
  }

  /** Known without starting the sandbox where it can be, since a page's first requests wait for no one. */
  async metaFor(tab: Tab, script: string): Promise<AdapterMeta> {
    const known = [bundledFor(tab.host), await this.#metas.for(tab).get(tab.host)].find(
      (entry) => entry?.script === script,
    );
    if (known) return known.meta;
    const meta = await this.forTab(tab).meta();
    await this.#metas.for(tab).set(tab.host, { script, meta });
    return meta;
  }

  /** Lends a script that is not installed, for checks. Its `meta()` rejects with the cause if it is broken. */
  async withScript<Value>(script: string, use: (adapter: LoadedAdapter) => Promise<Value>): Promise<Value> {
    const realm = `trial-${crypto.randomUUID()}`;
    this.#releaseWhenIdle();
    try {
      return await use(loadAdapter(this.#sandbox, realm, script));
    } finally {
      this.#sandbox.close(realm);
    }
  }

  forget(tabId: number): void {
    if (this.#byTab.delete(tabId)) this.#sandbox.close(`tab-${tabId}`);
  }

  #releaseWhenIdle(): void {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.#sandbox.dispose(), IDLE_MS);
  }
}

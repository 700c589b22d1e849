import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { serial } from "../../../core/lib/serial.ts";
import { companionUrl } from "../../../core/local/address.ts";
import { mirrorEdits } from "../../../core/local/mirror.ts";
import type { InputOf, OutputOf, RequestName } from "../../../core/local/protocol.ts";
import type { McpHub } from "../../../core/mcp/hub.ts";
import { applyEdit } from "../../../core/settings/edits.ts";
import type { CompanionStatus } from "../../messages/companion.ts";
import type { SettingsStore } from "../settings-store.ts";
import { announce } from "../tab-orders.ts";
import type { CompanionLink } from "./link.ts";

/** Keeps the servers in the settings in step with those that the companion serves. */
export class Companion {
  readonly #link: CompanionLink;
  readonly #settings: SettingsStore;
  readonly #hub: McpHub;
  readonly #inOrder = serial();
  /** By key, as last seen. */
  #revisions = new Map<string, number>();

  constructor(link: CompanionLink, settings: SettingsStore, hub: McpHub) {
    [this.#link, this.#settings, this.#hub] = [link, settings, hub];
    link.onChange = (): void => void this.#inOrder(() => this.#mirror()).finally(() => announce("servers"));
    // The hub may have opened the line already.
    if (link.line) link.onChange();
  }

  get status(): CompanionStatus {
    return this.#link.status;
  }

  /** Starts the companion if it is set up, so that its servers appear. */
  wake(): void {
    void this.#link.open();
  }

  async restart(): Promise<void> {
    const { line } = this.#link;
    await line?.requests.ask("stop", null);
    await line?.closed;
    await this.#link.retry();
  }

  async ask<Name extends RequestName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    const line = await this.#link.retry();
    if (!line) throw new NoticeError(notice("serverCompanionDown"));
    return line.requests.ask(name, input);
  }

  /** Nothing is mirrored during `work`, and the settings show its outcome by the time that this resolves. */
  change<Value>(work: () => Promise<Value>): Promise<Value> {
    return this.#inOrder(async () => {
      const value = await work();
      await this.#mirror();
      return value;
    });
  }

  async #mirror(): Promise<void> {
    const state = this.#link.line?.state;
    if (!state || state.problem || this.#settings.problem) return;
    if (mirrorEdits(this.#settings.current(), state.servers).length > 0) {
      await this.#settings.update((current) =>
        mirrorEdits(current, state.servers).reduce(applyEdit, current),
      );
    }
    for (const { key, revision } of state.servers) {
      const server = this.#settings.current().servers.find(({ url }) => url === companionUrl(key));
      const seen = this.#revisions.get(key);
      if (!server?.enabled || seen === revision) continue;
      // One that has not been needed yet stays unstarted.
      const status = this.#hub.status(server.id).state;
      if (status === "failed" || (seen !== undefined && status !== "idle"))
        void this.#hub.discover(server.id);
    }
    this.#revisions = new Map(state.servers.map(({ key, revision }) => [key, revision]));
  }
}

import { notice } from "../../../core/i18n/notice.ts";
import { isCompanionUrl } from "../../../core/local/address.ts";
import type { GatewayState } from "../../../core/local/protocol.ts";
import type { Requests } from "../../../core/local/requests.ts";
import { ServerFailure } from "../../../core/mcp/failure.ts";
import type { Network } from "../../../core/mcp/wire/server-fetch.ts";
import type { CompanionStatus } from "../../messages/companion.ts";
import { type Outage, openNativePort } from "./native-port.ts";

interface OpenLine {
  state: GatewayState;
  requests: Requests;
  closed: Promise<void>;
}

/** Looking for a host costs next to nothing, but a gateway that cannot start costs two processes each time. */
const PAUSE_MS: Record<Outage["state"], number> = { absent: 1000, forbidden: 1000, failed: 15_000 };

/** The line to the companion: opened on first need, and again on the first need after it has closed. */
export class CompanionLink {
  line: OpenLine | undefined;
  onChange: () => void = () => {};
  #outage: (Outage & { at: number }) | undefined;
  #opening: Promise<OpenLine | undefined> | undefined;

  get status(): CompanionStatus {
    if (!this.line) return this.#outage ?? { state: "starting" };
    const { servers, outdated, problem } = this.line.state;
    return { state: "ready", servers, outdated, problem };
  }

  /** Undefined if the companion cannot be reached, and `status` then says why. */
  async open(): Promise<OpenLine | undefined> {
    if (this.line) return this.line;
    if (this.#outage && Date.now() - this.#outage.at < PAUSE_MS[this.#outage.state]) return this.#opening;
    return this.retry();
  }

  retry(): Promise<OpenLine | undefined> {
    if (this.line) return Promise.resolve(this.line);
    this.#opening ??= this.#connect().finally(() => {
      this.#opening = undefined;
    });
    return this.#opening;
  }

  /** For the MCP clients. The token goes only to the port that the running gateway has just named. */
  readonly fetch: Network = async (url, init) => {
    if (!isCompanionUrl(url)) return fetch(url, init);
    const state = (await this.open())?.state;
    if (!state) throw new ServerFailure(notice("serverCompanionDown"), { kind: "refused" });
    const headers = new Headers(init.headers);
    headers.set("authorization", `Bearer ${state.token}`);
    return fetch(state.origin + url.pathname + url.search, { ...init, headers });
  };

  #connect(): Promise<OpenLine | undefined> {
    return new Promise((opened) => {
      let markClosed = (): void => {};
      const closed = new Promise<void>((resolve) => {
        markClosed = resolve;
      });
      const requests = openNativePort({
        onState: (state) => {
          this.line = { state, requests, closed };
          this.#outage = undefined;
          opened(this.line);
          this.onChange();
        },
        onClose: (outage) => {
          const isNews = this.#outage?.state !== outage.state;
          // A gateway that was running is simply started again.
          this.#outage = this.line ? undefined : { ...outage, at: Date.now() };
          this.line = undefined;
          opened(undefined);
          markClosed();
          if (isNews) this.onChange();
        },
      });
    });
  }
}

import { browser } from "wxt/browser";
import { translate } from "../../../core/i18n/catalogues.ts";
import { notice } from "../../../core/i18n/notice.ts";
import { HOST_NAME } from "../../../core/local/names.ts";
import { companionMessageSchema, type GatewayState } from "../../../core/local/protocol.ts";
import { Requests } from "../../../core/local/requests.ts";
import type { CompanionStatus } from "../../messages/companion.ts";

export type Outage = Exclude<CompanionStatus, { state: "ready" | "starting" }>;

interface PortEvents {
  onState(state: GatewayState): void;
  onClose(outage: Outage): void;
}

/** Browsers give only a sentence, in English whatever their language. */
function outageOf(reason = "The host ended."): Outage {
  if (/not found|No such native application/i.test(reason)) return { state: "absent" };
  return /forbidden/i.test(reason) ? { state: "forbidden" } : { state: "failed", reason };
}

/** Has the browser start the companion's host. While the port is open, the background stays awake. */
export function openNativePort({ onState, onClose }: PortEvents): Requests {
  const port = browser.runtime.connectNative(HOST_NAME);
  const requests = new Requests((message) => port.postMessage(message));

  function close(outage: Outage): void {
    port.disconnect();
    requests.close();
    onClose(outage);
  }

  port.onMessage.addListener((received: unknown) => {
    const message = companionMessageSchema.safeParse(received).data;
    if (!message) close({ state: "failed", reason: translate(notice("panelLocalMismatch")) });
    else if (message.type === "state") onState(message.state);
    else if (message.type === "absent") close({ state: "absent" });
    else if (message.type === "failed") close({ state: "failed", reason: message.reason });
    else requests.settle(message);
  });
  port.onDisconnect.addListener(() => {
    // Reading Chrome's error also keeps it off the extension's card.
    const error = (port as { error?: Error }).error ?? browser.runtime.lastError;
    close(outageOf(error?.message));
  });
  return requests;
}

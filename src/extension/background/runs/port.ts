import type { Browser } from "wxt/browser";
import { forPage, type RunEvent, type RunOrder, runOrderSchema } from "../../messages/run.ts";
import { stayAwakeFor } from "../keep-awake.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";
import { Run } from "./run.ts";

/** One run a port. When the page goes, the run stops: no one is left to see or approve it. */
export function serveRunPort(port: Browser.runtime.Port, tab: Tab, ready: Promise<Services>): void {
  let run: Run | undefined;
  let connected = true;

  function tell(event: RunEvent): void {
    if (connected) port.postMessage(forPage(event));
  }

  async function obey(order: RunOrder, services: Services): Promise<void> {
    if (order.type === "decide") run?.calls.decide(order.verdict, "page");
    else if (order.type === "answer-form") run?.calls.forms.answer(order.callId, order.answer);
    else if (order.type === "stop") run?.stop();
    else if (!run && connected) {
      run = new Run(services, tab, order, tell);
      try {
        await stayAwakeFor(run.execute());
      } finally {
        // A run that broke off without a result is thereby reported as unknown.
        connected = false;
        port.disconnect();
      }
    }
  }

  port.onMessage.addListener((message: unknown) => {
    const order = runOrderSchema.safeParse(message);
    if (order.success) void ready.then((services) => obey(order.data, services));
  });
  port.onDisconnect.addListener(() => {
    connected = false;
    run?.stop();
  });
}

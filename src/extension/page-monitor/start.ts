import { monitorEventSource } from "./event-source.ts";
import { monitorFetch } from "./fetch.ts";
import { Link } from "./link.ts";
import { monitorWebSocket } from "./websocket.ts";
import { monitorXhr } from "./xhr.ts";

/** Runs in the page's world before its first script, so that the page never holds an unwrapped original. */
export function startPageMonitor(): void {
  const link = new Link();
  monitorFetch(link);
  monitorXhr(link);
  monitorEventSource(link);
  monitorWebSocket(link);
}

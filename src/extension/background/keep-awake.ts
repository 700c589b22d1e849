import { browser } from "wxt/browser";

/** Browsers stop a background that is idle for 30 s. An open port or request does not count; an API call does. */
export async function stayAwakeFor<Value>(work: Promise<Value>): Promise<Value> {
  const timer = setInterval(() => void browser.runtime.getPlatformInfo(), 20_000);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}

import { browser } from "wxt/browser";
import { LIFELINE_PORT, type WorkerKit } from "../../messages/offscreen.ts";

async function loadKit(): Promise<WorkerKit> {
  const [source, wasm] = await Promise.all([fetch("/sandbox-worker.js"), fetch("/quickjs.wasm")]);
  return { source: await source.text(), wasm: await wasm.arrayBuffer() };
}

/** Passes each port from the background on to the sandbox frame, which can reach no extension API or file. */
export function relayWorkers(): void {
  const frame = Object.assign(document.createElement("iframe"), { src: "sandbox.html" });
  const loaded = new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  const ready = Promise.all([loadKit(), loaded]);
  document.body.append(frame);

  navigator.serviceWorker.onmessage = async ({ ports }) => {
    const [kit] = await ready;
    frame.contentWindow?.postMessage(kit, "*", [...ports]);
  };
  // Code must not go on running once no one can stop it.
  browser.runtime.connect({ name: LIFELINE_PORT }).onDisconnect.addListener(() => window.close());
}

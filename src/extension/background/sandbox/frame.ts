import { type FromWorker, workerKitSchema } from "../../messages/offscreen.ts";

/** Runs in the manifest's sandbox page, whose CSP allows no network: everything it needs is posted to it. */
export function hostWorkers(): void {
  window.addEventListener("message", ({ source, data, ports: [port] }) => {
    const kit = workerKitSchema.safeParse(data).data;
    if (source !== window.parent || !kit || !port) return;

    const url = URL.createObjectURL(new Blob([kit.source], { type: "text/javascript" }));
    const worker = new Worker(url);
    const tell = (message: FromWorker): void => port.postMessage(message);
    worker.onmessage = (event) => tell({ message: event.data });
    worker.onerror = (event) => tell({ lost: event.message });
    worker.postMessage({ wasm: kit.wasm }, [kit.wasm]);
    port.onmessage = (event) => {
      if (event.data !== null) return worker.postMessage(event.data);
      worker.terminate();
      port.close();
      URL.revokeObjectURL(url);
    };
  });
}

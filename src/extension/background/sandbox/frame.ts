import { type WorkerLost, workerKitSchema } from "../../messages/offscreen.ts";

/** Runs in the manifest's sandbox page, whose CSP allows no network: everything it needs is posted to it. */
export function hostWorkers(): void {
  window.addEventListener("message", ({ source, data, ports: [line, control] }) => {
    const kit = workerKitSchema.safeParse(data).data;
    if (source !== window.parent || !kit || !line || !control) return;

    const url = URL.createObjectURL(new Blob([kit.source], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onerror = (event) => control.postMessage({ lost: event.message } satisfies WorkerLost);
    worker.postMessage({ wasm: kit.wasm, line }, [kit.wasm, line]);
    control.onmessage = () => {
      worker.terminate();
      control.close();
      URL.revokeObjectURL(url);
    };
  });
}

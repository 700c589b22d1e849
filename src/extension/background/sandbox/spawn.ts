import type { SpawnWorker, WorkerChannel } from "../../../core/sandbox/channel.ts";
import { startOffscreenWorker } from "./offscreen-workers.ts";

/** Firefox's background is a page, so it can start Workers itself. */
async function startOwnWorker(on: Parameters<SpawnWorker>[0]): Promise<WorkerChannel> {
  const wasm = await (await fetch("/quickjs.wasm")).arrayBuffer();
  const worker = new Worker("/sandbox-worker.js");
  worker.onmessage = ({ data }) => on.message(data);
  worker.onerror = ({ message }) => on.lost(message);
  worker.postMessage({ wasm }, [wasm]);
  return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
}

export const spawnWorker: SpawnWorker = (on) => {
  const started = import.meta.env.FIREFOX ? startOwnWorker(on) : startOffscreenWorker(on);
  const channel = started.catch((error: unknown) => on.lost(String(error)));
  return {
    post: (message) => void channel.then((worker) => worker?.post(message)),
    terminate: () => void channel.then((worker) => worker?.terminate()),
  };
};

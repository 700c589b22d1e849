import { failureOf } from "./failures.ts";
import { type FromWorker, toWorkerSchema, wasmMessageSchema } from "./messages.ts";
import { startEngine } from "./worker/engine.ts";
import { Scheduler } from "./worker/scheduler.ts";

let wasm: ArrayBuffer | undefined;
let line: MessagePort | undefined;
let scheduler: Scheduler | undefined;
let broken = false;
let inbox = Promise.resolve();

function send(message: FromWorker): void {
  if (broken) return;
  broken = message.type === "broken";
  if (line) line.postMessage(message);
  else postMessage(message);
}

async function receive(data: unknown): Promise<void> {
  if (broken) return;
  if (!wasm) {
    ({ wasm, line } = wasmMessageSchema.parse(data));
    if (line) line.onmessage = enqueue;
    return;
  }
  const message = toWorkerSchema.parse(data);
  if (message.type !== "start") return scheduler?.handle(message);
  const engine = await startEngine(wasm, message.memoryMb, () => {
    send({ type: "broken", cause: "memory", detail: "" });
  });
  scheduler = new Scheduler(engine, send, message.memoryMb);
  send({ type: "ready" });
}

/** An exception that unwinds through the engine leaves its heap in an unknown state, so the Worker is done for. */
function giveUp(error: unknown): void {
  const detail = failureOf(error).message;
  send({ type: "broken", cause: /call stack|too much recursion/i.test(detail) ? "stack" : "lost", detail });
}

function enqueue({ data }: MessageEvent<unknown>): void {
  inbox = inbox.then(() => receive(data)).catch(giveUp);
}

addEventListener("message", enqueue);

import { serial } from "../../core/lib/serial.ts";
import { isPending, payloadOf } from "./bodies.ts";
import type { Link } from "./link.ts";
import { type Target, Witness } from "./witness.ts";
import { wrapConstructor, wrapMethod } from "./wrap.ts";

type Frame = Parameters<WebSocket["send"]>[0];

function targetOf({ url }: WebSocket): Target {
  return { source: "websocket", url, method: "WS" };
}

/** Keeps steps in order, and takes a step at once when none waits before it. */
function orderedSteps(): <Value>(ready: Value | Promise<Value>, step: (value: Value) => void) => void {
  const inOrder = serial();
  let waiting = 0;
  return (ready, step) => {
    if (waiting === 0 && !isPending(ready)) return step(ready);
    waiting++;
    void inOrder(async () => {
      try {
        step(await ready);
      } finally {
        waiting--;
      }
    });
  };
}

function copyIncoming(link: Link, socket: WebSocket): void {
  const inOrder = orderedSteps();
  let channel: Witness | undefined;
  // A socket outlives changes of settings, so each frame is judged by those of its own time.
  socket.addEventListener("message", ({ data }) => {
    const interest = link.interestIn(socket.url, "WS");
    if (!interest?.channel || (interest.guessed && typeof data !== "string")) return;
    if (!channel || channel.lapsed) {
      channel = new Witness(link, targetOf(socket), interest);
      channel.open(101, []);
    }
    inOrder(payloadOf(data) ?? "", (frame) => channel?.push(frame));
  });
  socket.addEventListener("close", ({ wasClean }) =>
    inOrder(null, () => channel?.close(wasClean ? "complete" : "broken")),
  );
}

export function monitorWebSocket(link: Link): void {
  const outgoing = new WeakMap<WebSocket, ReturnType<typeof orderedSteps>>();

  wrapMethod<WebSocket, [Frame]>(WebSocket.prototype, "send", (socket, args, send) => {
    const inOrder = outgoing.get(socket);
    if (!inOrder || socket.readyState !== WebSocket.OPEN) return send(...args);
    const [frame] = args;
    const interest = link.interestIn(socket.url, "WS");
    const watched = interest?.send && (!interest.guessed || typeof frame === "string");
    if (!watched) return inOrder(frame, send);

    const payload = payloadOf(frame);
    const verdict = new Witness(link, targetOf(socket), interest).offer(payload, [], !interest.guessed);
    const original = payload instanceof Uint8Array ? payload : frame;
    inOrder<Frame>(verdict?.then((change) => change?.body ?? original) ?? original, send);
  });

  wrapMethod<WebSocket, [code?: number, reason?: string]>(
    WebSocket.prototype,
    "close",
    (socket, args, close) => {
      const inOrder = outgoing.get(socket);
      if (inOrder) inOrder(null, () => close(...args));
      else close(...args);
    },
  );

  wrapConstructor("WebSocket", (socket) => {
    outgoing.set(socket, orderedSteps());
    copyIncoming(link, socket);
  });
}

import { text as readText } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Server } from "socket.io";
import { piecesOf } from "./model.ts";
import { bundle, type FrontEnd, give, givePage } from "./site.ts";

const WORKER = `onmessage = async ({ data }) => postMessage(await (await fetch("/worker", { method: "POST", body: data })).text());`;

function page(way: string) {
  return `<style>.line { border: 1px solid #ccc; margin: 4px } .line--mine { white-space: pre-wrap } .k31q { cursor: pointer; width: 24px }</style>
    <nav><a href="/">Home</a></nav>
    <aside role="complementary" data-way="${way}" style="width: 420px"><div class="x9f2"></div>
    <div class="p77d"><textarea placeholder="Ask us"></textarea>
    <div class="k31q"><svg viewBox="0 0 24 24"><path d="M2 21l21-9L2 3v7l15 2-15 2z"/></svg></div></div></aside>
    <script src="/page.js"></script>`;
}

let script: Promise<string> | undefined;

function widget(name: string, way: string, learns: FrontEnd["learns"]): FrontEnd {
  return {
    name,
    learns,
    composer: "textarea",
    button: ".k31q",
    serve(model, server) {
      // It takes over the listeners that the server has by then.
      server.once("listening", () =>
        new Server(server).on("connection", (socket) =>
          socket.on("ask", async ({ room, text }) => {
            socket.emit("message", { room, from: "visitor", text });
            socket.emit("thinking", { room, text: "Let me think about what the visitor wants." });
            for (const piece of piecesOf(model.answer(text))) {
              socket.emit("message", { room, from: "helper", text: piece });
              await sleep(15);
            }
            socket.emit("turn over", { room });
          }),
        ),
      );
      return async (request, response) => {
        script ??= bundle(new URL("widget-page.js", import.meta.url));
        if (request.url === "/page.js") return give(response, "text/javascript", await script);
        if (request.url === "/worker.js") return give(response, "text/javascript", WORKER);
        if (request.url === "/framed")
          return givePage(response, '<iframe src="/" width="480" height="480"></iframe>');
        if (request.method !== "POST") return givePage(response, page(way));
        const body = await readText(request);
        const message = request.url === "/worker" ? body : new URLSearchParams(body).get("q")!;
        const signature = request.headers["x-signature"];
        if (signature && signature !== String(message.length))
          return give(response, "text/plain", "Refused", 403);
        await sleep(300);
        give(response, "text/plain", model.answer(message));
      };
    },
  };
}

export const WIDGET = {
  polling: widget("socket.io, long polls", "polling", ["json-body", "json"]),
  socket: widget("socket.io, a socket", "websocket", ["json-body", "json"]),
  upgrading: widget("socket.io, long polls and then a socket", "polling websocket", ["json-body", "json"]),
  signed: widget("a signed form, with an answer in plain text", "signed", ["dom-prefill", "text"]),
  worker: widget("traffic in a Worker", "worker", ["dom-prefill", "page"]),
};

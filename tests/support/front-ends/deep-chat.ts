import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { piecesOf } from "./model.ts";
import { type FrontEnd, give, givePage } from "./site.ts";

const BUNDLE = join(dirname(createRequire(import.meta.url).resolve("deep-chat")), "deepChat.bundle.js");

/** deep-chat with its own wire format. All of it is in a shadow root, and its Send is a plain `div`. */
function deepChat(name: string, mode: "json" | "sse" | "socket"): FrontEnd {
  return {
    name: `deep-chat, ${name}`,
    learns: ["json-body", mode === "sse" ? "sse" : "json"],
    composer: "deep-chat >>> #text-input",
    button: mode === "sse" ? "deep-chat >>> .submit-button" : undefined,
    serve(model, server) {
      const answer = ({ messages }: any) =>
        model.answer(messages.at(-1).text, mode === "sse" ? messages.map(({ text }) => text) : undefined);
      new WebSocketServer({ server }).on("connection", (socket) =>
        socket.on("message", (frame) =>
          socket.send(JSON.stringify({ text: answer(JSON.parse(`${frame}`)) })),
        ),
      );
      return async (request, response) => {
        if (request.url === "/deep-chat.js") return give(response, "text/javascript", readFileSync(BUNDLE));
        if (request.method === "POST") {
          const text = answer(await json(request));
          if (mode === "json") return give(response, "application/json", JSON.stringify({ text }));
          const events = piecesOf(text).map((piece) => `data: ${JSON.stringify({ text: piece })}\n\n`);
          return give(response, "text/event-stream", events.join(""));
        }
        const url = mode === "socket" ? `ws://${request.headers.host}/live` : "/chat";
        const connect = JSON.stringify({ url, stream: mode === "sse", websocket: mode === "socket" });
        const limits = mode === "sse" ? `requestBodyLimits='{ "maxMessages": -1 }'` : "";
        // Without a font of its own, the component asks for one from the web.
        givePage(
          response,
          `<script type="module" src="/deep-chat.js"></script>
          <deep-chat style="font-family: sans-serif; width: 480px; height: 520px" connect='${connect}' ${limits}></deep-chat>`,
        );
      };
    },
  };
}

export const DEEP_CHAT = {
  stream: deepChat("streamed, with its history", "sse"),
  whole: deepChat("whole JSON", "json"),
  socket: deepChat("on a socket", "socket"),
};

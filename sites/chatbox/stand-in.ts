import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { jsonSend, readJson } from "../../tests/support/stand-in/wire.ts";
import { completionStream } from "../openai-compatible/stand-in.ts";

export default [
  {
    name: "SSE, with a request for the title",
    host: "web.chatboxai.app",
    chatPath: "/session/0a1b2c3d",
    editor: "textarea",
    userText: "markdown",
    upload: uploadWidget({
      takesPaste: true,
      longestPaste: 3000,
      waiting: `<button data-testid="message-send" disabled>Send</button>`,
    }),
    markup: {
      page: `<div data-slot="messages"></div><div><textarea data-slot="editor" data-testid="message-input"></textarea></div><div data-slot="button"></div>`,
      user: `<div class="user-msg render-done"><div class="msg-content" data-slot="text"></div></div>`,
      assistant: `<div class="assistant-msg render-done"><div class="msg-content" data-slot="text"></div></div>`,
      send: `<button data-testid="message-send">Send</button>`,
      stop: `<button data-testid="message-stop">Stop</button>`,
    },

    read: (body) => readJson(body).messages[1].content,
    exchanges({ text, pieces, decoy }) {
      const url = "https://api.chatboxai.app/gateway/openai/v1/chat/completions";
      const ask = (content: string, answer: string[]) =>
        jsonSend(
          url,
          {
            stream: true,
            messages: [
              { role: "system", content: "Be helpful." },
              { role: "user", content },
            ],
          },
          completionStream(answer, decoy),
        );
      return [
        ask(text, ["<think>", decoy, "</think>", ...pieces]),
        { ...ask("Give this conversation a name.", [decoy]), isSend: false },
      ];
    },
  },
] satisfies StandIn[];

import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, JSON_TYPE, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "signed SSE",
    host: "chat.z.ai",
    chatPath: "/c/0a1b2c3d-0001",
    editor: "textarea",
    signed: true,
    upload: uploadWidget({
      tray: `<div class="chip-scroll" data-slot="tray"></div>`,
      inputs: `<input type="file" hidden multiple accept=".pdf,.png,.jpg,.jpeg,.txt">`,
      busy: `<button type="button"><img>${REMOVE}</button>`,
      ready: `<button type="button"><img>${REMOVE}</button>`,
    }),
    markup: {
      page: `<div data-slot="messages"></div><form><div><textarea data-slot="editor" id="chat-input"></textarea></div><div data-slot="button"></div></form>`,
      user: `<div class="user-message"><div class="chat-user markdown-prose"><div class="whitespace-pre-wrap" data-slot="text"></div></div></div>`,
      assistant: `<div class="chat-assistant markdown-prose"><div id="response-content-container"><div class="markdown-prose">
        <div class="thinking-chain-container" data-slot="reasoning"></div><div data-slot="text"></div></div></div></div>`,
      send: `<button id="send-message-button" type="submit">发送</button>`,
      stop: `<div aria-label="停止"><button><span>■</span></button></div>`,
      idle: `<button id="send-message-button" type="submit" disabled>发送</button>`,
    },

    read: (body) => readJson(body).messages[0].content,
    exchanges({ id, text, pieces, decoy }) {
      const update = (data: object) => sse({ type: "chat:completion", data });
      const reply = eventStream([
        update({ phase: "thinking", delta_content: decoy }),
        ...pieces.map((delta_content) => update({ phase: "answer", delta_content })),
        update({ phase: "done", done: true }),
      ]);
      const messages = [{ role: "user", content: text }];
      return [
        {
          via: "fetch",
          url: "/api/v1/chats/new",
          type: JSON_TYPE,
          body: JSON.stringify({ chat: { messages } }),
        },
        jsonSend(
          "/api/v2/chat/completions?timestamp=1&token=secret",
          { id, messages, signature_prompt: text },
          reply,
        ),
      ];
    },
  },
] satisfies StandIn[];

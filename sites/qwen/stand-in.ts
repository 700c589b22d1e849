import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "SSE",
    host: "chat.qwen.ai",
    chatPath: "/c/0a1b2c3d-0001",
    editor: "textarea",
    quirks: { cutsAt: 131_072 },
    upload: uploadWidget({
      takesPaste: true,
      busy: `<div><img class="vision-item-image">${REMOVE}</div>`,
      ready: `<div><img class="vision-item-image">${REMOVE}</div>`,
    }),
    markup: {
      page: `<div data-slot="messages"></div><div><textarea data-slot="editor" class="message-input-textarea"></textarea></div><div data-slot="button"></div>`,
      user: `<div class="qwen-chat-message-user"><div class="chat-user-message"><p class="user-message-content" data-slot="text"></p></div></div>`,
      assistant: `<div class="qwen-chat-message-assistant"><div class="qwen-chat-thinking-tool-status-card-wraper" data-slot="reasoning"></div>
        <div class="response-message-content phase-answer"><div data-slot="text"></div></div></div>`,
      send: `<button class="send-button">发送</button>`,
      stop: `<button class="stop-button">停止</button>`,
    },

    read: (body) => readJson(body).messages[0].content,
    exchanges({ id, text, pieces, decoy }) {
      const delta = (phase: string, content: string, status = "typing") =>
        sse({ choices: [{ delta: { phase, content, status } }], response_id: id });
      const reply = eventStream([
        sse({ "response.created": { chat_id: "c", response_id: id, response_index: "0" } }),
        delta("think", decoy),
        delta("think", "", "finished"),
        ...pieces.map((piece) => delta("answer", piece)),
        delta("answer", "", "finished"),
      ]);
      return [
        jsonSend(
          "/api/v2/chat/completions?chat_id=c",
          { chat_id: "c", messages: [{ role: "user", content: text }] },
          reply,
        ),
      ];
    },
  },
] satisfies StandIn[];

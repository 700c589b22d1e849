import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { eventStream, jsonSend, readJson } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "SSE",
    host: "aistudio.xiaomimimo.com",
    chatPath: "/#/chat/0a1b2c3d",
    editor: "textarea",
    quirks: { cutsAt: 50_000 },
    markup: {
      page: `<div id="message-list" data-slot="messages"></div>
        <div class="dialogue-container"><textarea data-slot="editor"></textarea></div><div data-slot="button"></div>`,
      user: `<div><div class="bg-mimo-bg-message" data-slot="text"></div></div>`,
      assistant: `<div><div class="Think_collapsibleContent__x"><div class="markdown-prose" data-slot="reasoning"></div></div>
        <div class="markdown-blocks"><div class="markdown-prose" data-is-typing="false" data-slot="text"></div></div></div>`,
      send: `<button data-track-id="home_send_btn"><svg viewBox="0 0 19 16"></svg></button>`,
      stop: `<button data-track-id="home_send_btn"><svg viewBox="0 0 24 24"></svg></button>`,
    },

    read: (body) => readJson(body).query,
    exchanges({ id, text, pieces, decoy }) {
      const event = (name: string, data: object) =>
        `id:${id}\nevent:${name}\ndata:${JSON.stringify(data)}\n\n`;
      const reply = eventStream([
        event("dialogId", { content: id }),
        ...["<think>\0", decoy, "</thi", "nk>\0", ...pieces].map((content) =>
          event("message", { type: "text", content }),
        ),
        event("finish", { content: "[DONE]" }),
      ]);
      return [
        jsonSend(
          "/open-apis/bot/chat?xiaomichatbot_ph=token",
          { msgId: id, conversationId: "c", query: text },
          reply,
        ),
      ];
    },
  },
] satisfies StandIn[];

import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { connectFrame, readJson } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "binary frames",
    host: "www.kimi.com",
    chatPath: "/chat/0a1b2c3d",
    editor: "lexical",
    quirks: { losesLineEnds: true },
    upload: uploadWidget({
      menu: [`<div class="toolkit-trigger-btn">+</div>`],
      inputs: `<input type="file" hidden multiple class="hidden-input">`,
      longestPaste: 1400,
      busy: `<div class="image-thumbnail loading"><img>${REMOVE}</div>`,
      ready: `<div class="image-thumbnail success"><img>${REMOVE}</div>`,
      failed: `<div class="image-thumbnail error"><img>${REMOVE}</div>`,
    }),
    markup: {
      page: `<div data-slot="messages"></div><div><div data-slot="editor" class="chat-input-editor"></div></div><div data-slot="button"></div>`,
      user: `<div class="segment-user"><div class="user-content"><span data-slot="text"></span></div></div>`,
      assistant: `<div class="segment-assistant"><div class="segment-content-box"><div class="toolcall-rollup">
        <div class="thinking-container"><div class="markdown" data-slot="reasoning"></div></div>
        <div class="markdown" data-slot="text"></div></div></div></div>`,
      send: `<div class="send-button-container">发送</div>`,
      stop: `<div class="send-button-container stop">停止</div>`,
    },

    read: (body) => readJson(body.subarray(5)).message.blocks[1]?.text.content ?? "",
    exchanges({ id, text, pieces, decoy }) {
      const frame = (payload: object, flags = 0) => connectFrame(JSON.stringify(payload), flags);
      const message = {
        role: "user",
        blocks: [{ file: { id: "f" } }, ...(text ? [{ text: { content: text } }] : [])],
      };
      const chunks = [
        frame({
          op: "set",
          mask: "message",
          message: { ...message, id: "u", status: "MESSAGE_STATUS_COMPLETED" },
        }),
        frame({ op: "set", mask: "message", message: { id, role: "assistant" } }),
        frame({ op: "set", mask: "block.think", block: { id: "1", think: { content: decoy } } }),
        frame({ heartbeat: {} }),
        ...pieces.map((content, index) =>
          frame({ op: index ? "append" : "set", block: { id: "2", text: { content } } }),
        ),
        frame({ done: {} }),
        frame({}, 2),
      ];
      const type = "application/connect+json";
      const url = "/apiv2/kimi.gateway.chat.v1.ChatService/Chat";
      return [{ isSend: true, via: "fetch", url, type, body: frame({ message }), reply: { type, chunks } }];
    },
  },
] satisfies StandIn[];

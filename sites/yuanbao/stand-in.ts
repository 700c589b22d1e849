import type { PageRequest, StandIn } from "../../tests/support/stand-in/types.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

const standIn = (via: PageRequest["via"]): StandIn => ({
  name: `SSE over ${via}`,
  host: "yuanbao.tencent.com",
  chatPath: "/chat/naQivTmsDa/0a1b2c3d",
  editor: "quill",
  markup: {
    page: `<div data-slot="messages"></div><div id="search-bar"><div data-slot="editor"></div></div><div data-slot="button"></div>`,
    user: `<div class="agent-chat__list__item--human"><div class="hyc-content-text" data-slot="text"></div></div>`,
    assistant: `<div class="agent-chat__list__item--ai"><div class="hyc-common-markdown hyc-common-markdown-style-cot" data-slot="reasoning"></div>
      <div class="hyc-content-md-done"><div class="hyc-common-markdown" data-slot="text"></div></div></div>`,
    send: `<div id="yuanbao-send-btn" class="SendButton_sendButton__a">发送</div>`,
    stop: `<div id="yuanbao-send-btn" class="SendButton_sendStop__b">停止</div>`,
  },

  read: (body) => readJson(body).prompt,
  exchanges({ id, text, pieces, decoy }) {
    const reply = eventStream([
      sse({ type: "text" }),
      sse("status", "speech_type"),
      sse({ type: "think", content: decoy }),
      ...pieces.map((piece, index) => sse({ type: "text", msg: `${piece}[](@mark_underline=${index})` })),
      sse("[plugin: ]"),
      sse({ type: "meta", messageId: id, stopReason: "stop" }),
      sse("[DONE]"),
    ]);
    return [
      {
        ...jsonSend("/api/chat/0a1b2c3d", { prompt: text, displayPrompt: text }, reply),
        via,
        type: "text/plain;charset=UTF-8",
      },
    ];
  },
});

export default [standIn("xhr"), standIn("fetch")];

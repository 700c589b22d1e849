import type { PageRequest, StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

const standIn = (via: PageRequest["via"], isHy4: boolean): StandIn => ({
  name: `SSE over ${via}${isHy4 ? ", from Hy4" : ""}`,
  host: "yuanbao.tencent.com",
  chatPath: "/chat/naQivTmsDa/0a1b2c3d",
  editor: "quill",
  upload: uploadWidget({
    menu: [`<div data-new-input-control="add-tools-trigger">+</div>`, "<div><span>上传图片</span></div>"],
    inputs: `<input type="file" hidden multiple accept="image/*">`,
    busy: `<div class="FileList_inputFileListItem__a"><img>${REMOVE}</div>`,
    ready: `<div class="FileList_inputFileListItem__a"><img>${REMOVE}</div>`,
  }),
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
    const agent = (type: string, text: string) =>
      sse({ type: "deepSearchAgent", contents: [{ type, text }] });
    const reply = eventStream([
      sse({ type: "text" }),
      sse("status", "speech_type"),
      isHy4 ? agent("think", decoy) : sse({ type: "think", content: decoy }),
      ...pieces
        .map((piece, index) => `${piece}[](@mark_underline=${index})`)
        .map((msg) => (isHy4 ? agent("text", msg) : sse({ type: "text", msg }))),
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

export default [standIn("xhr", true), standIn("fetch", false)];

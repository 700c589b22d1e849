import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

const textBlock = (block_id: string, text: string, parent_id?: string) => ({
  block_type: 10000,
  block_id,
  parent_id,
  patch_type: 1,
  content: { text_block: { text } },
});

const standIn = (editor: StandIn["editor"], composer: string, handsOver = false): StandIn => ({
  name: handsOver ? "hand-over to a second request" : `SSE, ${editor}`,
  host: "www.doubao.com",
  chatPath: "/chat/1234567",
  editor,
  userText: "markdown",
  upload: uploadWidget({
    tray: `<div data-testid="attachment_area" data-slot="tray"></div>`,
    inputs: `<input type="file" hidden multiple accept=".pdf,.txt,.png,.jpg">`,
    busy: `<div><img><div class="loadingMask-a1"></div>${REMOVE}</div>`,
    ready: `<div><img>${REMOVE}</div>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div><div id="input-engine-container">${composer}<div data-slot="button"></div></div>`,
    user: `<div data-message-id="1" class="justify-end"><div class="bg-g-send-msg-bubble-bg"><div class="md-box-root" data-slot="text"></div></div></div>`,
    assistant: `<div data-message-id="2"><div class="md-box-root" data-slot="text"></div></div>`,
    send: `<button id="flow-end-msg-send">发送</button>`,
    stop: `<div class="break-btn-a1b2">停止</div>`,
  },

  read: (body) => readJson(body).messages[0].content_block[1]?.content.text_block.text ?? "",
  exchanges({ id, text, pieces: [first, ...rest], decoy }) {
    const patch = (patch_object: number, patch_value: object) =>
      sse({ patch_op: [{ patch_object, patch_value }] }, "STREAM_CHUNK");
    const content_block = [
      { block_type: 10052 },
      ...(text ? [{ block_type: 10000, content: { text_block: { text } } }] : []),
    ];
    const events = [
      sse({ message: { user_type: 1, content_block } }, "FULL_MSG_NOTIFY"),
      sse(
        { content: { content_block: [{ block_type: 10040, block_id: "1" }] }, meta: { message_id: id } },
        "STREAM_MSG_NOTIFY",
      ),
      patch(1, { content_block: [textBlock("2", "", "1")] }),
      sse({ text: decoy }, "CHUNK_DELTA"),
      patch(1, { content_block: [textBlock("3", first)] }),
      ...rest.flatMap((piece) => [sse({ text: piece }, "CHUNK_DELTA"), patch(111, { tts_content: piece })]),
      sse({ end_type: 1 }, "SSE_REPLY_END"),
    ];
    const send = (chunks: string[]) =>
      jsonSend(
        "/chat/completion?aid=1&a_bogus=token",
        { messages: [{ content_block }] },
        eventStream(chunks),
      );
    if (!handsOver) return [send(events)];
    const later = jsonSend("/chat/async/chunk_stream?aid=1", { task_id: id }, eventStream(events.slice(5)));
    return [
      send([
        ...events.slice(0, 5),
        sse({ task_id: id }, "FETCH_STREAM"),
        sse({ end_type: 1 }, "SSE_REPLY_END"),
      ]),
      { ...later, isSend: false },
    ];
  },
});

const TEXTAREA = `<div><textarea data-slot="editor" data-testid="chat_input_input"></textarea></div>
  <div class="invisible"><div contenteditable="true" class="tiptap ProseMirror"></div></div>`;

export default [
  standIn("textarea", TEXTAREA),
  standIn(
    "prosemirror",
    `<div data-testid="chat_input_input"><div data-slot="editor" class="tiptap"></div></div>`,
  ),
  standIn("textarea", TEXTAREA, true),
];

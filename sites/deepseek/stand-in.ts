import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

const button = (icon: string) =>
  `<div role="button" class="ds-button--primary ds-button--circle"><svg><path d="${icon}"/></svg></div>`;

export default [
  {
    name: "patches over XHR",
    host: "chat.deepseek.com",
    chatPath: "/a/chat/s/0a1b2c3d",
    editor: "textarea",
    quirks: { cutsAt: 163_840 },
    upload: uploadWidget({
      inputs: `<input type="file" hidden multiple accept=".pdf,.png,.jpg,.jpeg,.txt">`,
      waiting: button("M8.3125 1").replace("--circle", "--circle ds-button--disabled"),
    }),
    markup: {
      page: `<div data-slot="messages"></div><div><textarea data-slot="editor" class="ds-scroll-area"></textarea></div><div data-slot="button"></div>`,
      user: `<div class="ds-message"><div class="fbb737a4"><div class="ds-collapsible-text"><div><span data-slot="text"></span></div></div></div></div>`,
      assistant: `<div class="ds-message"><div class="ds-think-content"><div class="ds-markdown" data-slot="reasoning"></div></div>
        <div class="ds-markdown ds-assistant-message-main-content" data-slot="text"></div></div>`,
      send: button("M8.3125 1"),
      stop: button("M2 4.88"),
    },

    read: (body) => readJson(body).prompt,
    exchanges({ id, text, pieces: [first, ...rest], decoy }) {
      const reply = eventStream([
        sse({
          v: { response: { message_id: id, status: "WIP", fragments: [{ type: "THINK", content: decoy }] } },
        }),
        sse({
          p: "response",
          o: "BATCH",
          v: [{ p: "fragments", o: "APPEND", v: [{ type: "RESPONSE", content: "" }] }],
        }),
        sse({ p: "response/fragments/-1/content", o: "APPEND", v: first }),
        ...rest.map((v) => sse({ v })),
        sse({ p: "response/status", o: "SET", v: "FINISHED" }),
        sse({ content: decoy }, "title"),
      ]);
      return [
        { ...jsonSend("/api/v0/chat/completion", { chat_session_id: "c", prompt: text }, reply), via: "xhr" },
      ];
    },
  },
] satisfies StandIn[];

import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { NAME, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "workflow patches",
    host: "www.perplexity.ai",
    chatPath: "/search/hello-0a1b",
    editor: "lexical",
    upload: uploadWidget({
      inputs: `<input type="file" hidden multiple>`,
      takesPaste: true,
      longestPaste: 4000,
      busy: `<div>${NAME}</div>`,
      ready: `<div>${NAME}<button data-slot="remove" data-testid="remove-uploaded-file">×</button></div>`,
      // It cannot be taken out, and is ignored at Send.
      failed: `<div>${NAME} <span>Upload failed</span></div>`,
    }),
    markup: {
      page: `<div data-slot="messages"></div><div data-ask-input-container><div><div data-slot="editor" id="ask-input"></div></div><div data-slot="button"></div></div>`,
      user: `<div class="group/user-bubble"><span data-slot="text"></span></div>`,
      assistant: `<div data-workflow-final-text><div class="prose" data-slot="text"></div></div>`,
      send: `<button aria-label="Senden"><svg><use xlink:href="#pplx-icon-arrow-up"/></svg></button>`,
      stop: `<button aria-label="Anhalten"><svg><use href="#pplx-icon-player-stop-filled"/></svg></button>`,
    },

    read: (body) => readJson(body).query_str,
    exchanges({ id, text, pieces, decoy }) {
      const message = (block: object, status = "PENDING") =>
        sse(
          {
            backend_uuid: id,
            status,
            final_sse_message: status === "COMPLETED",
            blocks: [{ intended_usage: "workflow_root", ...block }],
          },
          "message",
        );
      const item = (variant: string, text_payload: object) => ({
        type: "WORKFLOW_ITEM_TEXT",
        variant,
        payload: { text_payload },
      });
      const workflow = (answer: object) => ({
        workflow_block: { steps: [{ items: [item("thought", { text: decoy }), item("answer", answer)] }] },
      });
      const add = (value: string, index: number) => ({
        op: "add",
        path: `/steps/0/items/1/payload/text_payload/chunks/${index}`,
        value,
      });
      const events = [
        message(workflow({ text: "", chunks: [], is_streaming: true })),
        ...pieces
          .map(add)
          .map((patch) => message({ diff_block: { field: "workflow_block", patches: [patch] } })),
        message(workflow({ text: pieces.join(""), chunks: pieces, is_streaming: false }), "COMPLETED"),
        sse({}, "end_of_stream"),
      ];
      const reply = eventStream(events.map((event) => event.replaceAll("\n", "\r\n")));
      return [
        jsonSend(
          "/rest/sse/perplexity_ask",
          { params: { dsl_query: text, read_write_token: "token" }, query_str: text },
          reply,
        ),
      ];
    },
  },
] satisfies StandIn[];

import type { StandIn, Turn } from "../../tests/support/stand-in/types.ts";
import { uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonLines, jsonSend, readJson, sse } from "../../tests/support/stand-in/wire.ts";

const newLayout = {
  host: "chatgpt.com",
  chatPath: "/c/0a1b2c3d-0001",
  editor: "prosemirror",
  quirks: { literalAttribute: "data-prompt-literal-paste", cutsAt: 139_300 },
  upload: uploadWidget({
    tray: `<div data-composer-attachments data-slot="tray"></div>`,
    inputs: `<input type="file" hidden multiple><input type="file" hidden multiple accept="image/*">
  <input type="file" hidden multiple accept="image/*" capture="environment">`,
    waiting: `<button type="submit" disabled>Send</button>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div>
      <form data-chatgpt-composer><div><div data-slot="editor" data-composer-markdown></div></div><div data-slot="button"></div></form>
      <form data-chatgpt-composer hidden><div contenteditable="true" data-composer-markdown></div></form>`,
    user: `<div data-turn-key="1"><div data-user-message-bubble><div class="whitespace-pre-wrap" data-slot="text"></div></div></div>`,
    assistant: `<div data-turn-key="1"><div data-markdown-text-style="assistant-message" data-slot="text"></div></div>`,
    send: `<button type="submit">Send</button>`,
    stop: `<button type="button" aria-label="Stop">Stop</button>`,
  },
} as const;

const oldLayout = {
  host: "chatgpt.com",
  chatPath: "/c/0a1b2c3d-0001",
  editor: "prosemirror",
  upload: uploadWidget({
    inputs: `<input type="file" hidden multiple id="upload-files"><input type="file" hidden multiple id="upload-photos" accept="image/*">`,
    waiting: `<button data-testid="send-button" disabled>Send</button>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div><form><div><div data-slot="editor" id="prompt-textarea"></div></div><div data-slot="button"></div></form>`,
    user: `<section><div data-message-author-role="user"><div class="whitespace-pre-wrap" data-slot="text"></div></div></section>`,
    assistant: `<section><div data-message-author-role="assistant"><div class="markdown" data-slot="text"></div></div></section>`,
    send: `<button data-testid="send-button">Send</button>`,
    stop: `<button data-testid="stop-button">Stop</button>`,
  },
} as const;

const signedOutLayout = {
  host: "chatgpt.com",
  chatPath: "/uc/0a1b2c3d-0001",
  editor: "textarea",
  markup: {
    page: `<ol data-slot="messages"></ol><form><div><textarea data-slot="editor" id="mobile-composer-prompt"></textarea></div><div data-slot="button"></div></form>`,
    user: `<li data-message-role="user"><div data-slot="text"></div></li>`,
    assistant: `<li data-message-role="assistant"><div data-slot="text"></div></li>`,
    send: `<button type="submit">Send</button>`,
    stop: `<button type="button">Stop</button>`,
  },
} as const;

const PATH = "/backend-api/f/conversation";
const DONE = sse("[DONE]");

/** The answer in slot 1, between deltas for the reasoning in slot 0. */
function deltas({ id, pieces: [first, ...rest], decoy }: Omit<Turn, "text">) {
  const delta = (fields: object) => sse(fields, "delta");
  const message = (messageId: string, content_type: string, text: string) => ({
    message: {
      id: messageId,
      author: { role: "assistant" },
      recipient: "all",
      status: "in_progress",
      content: { content_type, parts: [text] },
    },
  });
  return [
    sse('"v1"', "delta_encoding"),
    delta({ p: "", o: "add", c: 0, v: message("thoughts", "thoughts", "") }),
    delta({ c: 1, v: message(id, "text", first) }),
    delta({ p: "/message/content/parts/0", o: "append", c: 0, v: decoy }),
    delta({ c: 1, v: "" }),
    ...rest.map((v) => delta({ v })),
    delta({ p: "", o: "patch", v: [{ p: "/message/status", o: "replace", v: "finished_successfully" }] }),
    sse({ type: "message_stream_complete" }),
    DONE,
  ];
}

function send(text: string, chunks: string[]) {
  const messages = [
    {
      author: { role: "user" },
      content: { parts: [{ content_type: "image_asset_pointer" }, ...(text ? [text] : [])] },
    },
  ];
  return jsonSend(PATH, { action: "next", messages }, eventStream(chunks));
}

const read = (body: Buffer) => readJson(body).messages[0].content.parts[1] ?? "";
const handOff = (id: string, type: string) =>
  sse({ type: "stream_handoff", options: [{ type, topic_id: `conversation-turn-${id}` }] });

function envelopes(id: string, items: string[]) {
  return items.map((encoded_item, index) => ({
    topic_id: `conversation-turn-${id}`,
    payload: {
      type: "conversation-turn-stream",
      payload: { type: "stream-item", stream_item_id: `${id}-${index}`, encoded_item },
    },
  }));
}

const otherChat = (decoy: string) => [
  JSON.stringify(envelopes("other", deltas({ id: "other", pieces: [decoy], decoy }))),
];

export default [
  { ...oldLayout, name: "SSE, older layout", read, exchanges: (turn) => [send(turn.text, deltas(turn))] },
  {
    ...newLayout,
    name: "hand-off to the socket",
    channel: { via: "socket", url: "wss://ws.chatgpt.com/p1/ws/user/u", opening: otherChat },
    read,
    exchanges(turn) {
      const all = deltas(turn);
      const items = envelopes(turn.id, all.slice(4));
      const frames = [{ reply: { catchups: items.slice(0, 2) } }, ...items].map((each) =>
        JSON.stringify([each]),
      );
      const own = [...all.slice(0, 4), handOff(turn.id, "subscribe_ws_topic"), DONE];
      return [{ ...send(turn.text, own), push: [...otherChat(turn.decoy), ...frames] }];
    },
  },
  {
    ...newLayout,
    name: "hand-off to a second request",
    read,
    exchanges: (turn) => [
      send(turn.text, [handOff(turn.id, "resume_sse_endpoint"), DONE]),
      { ...jsonSend(`${PATH}/resume`, { offset: 0 }, eventStream(deltas(turn))), isSend: false },
    ],
  },
  {
    ...signedOutLayout,
    name: "signed out",
    read: (body) => new URLSearchParams(body.toString()).get("prompt") ?? "",
    exchanges({ id, text, pieces }) {
      const line = (mode: string, markdown: string, status?: string) => ({
        type: "content",
        messageId: id,
        mode,
        markdown,
        status,
      });
      const lines = [
        line("append", "…"),
        ...pieces.map((piece, index) => line(index ? "append" : "replace", piece)),
        line("append", "", "complete"),
        { type: "end" },
      ];
      return [
        {
          isSend: true,
          via: "fetch",
          url: "/unauth-mweb/conversation/updates",
          type: "application/x-www-form-urlencoded",
          body: `session=s&prompt=${encodeURIComponent(text)}&token=t`,
          reply: jsonLines("application/x-ndjson", lines),
        },
      ];
    },
  },
  {
    ...newLayout,
    name: "a message that steers the turn",
    read,
    exchanges: (turn) => [{ ...send(turn.text, deltas(turn)), url: "/backend-api/f/steer_turn" }],
  },
] satisfies StandIn[];

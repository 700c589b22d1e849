import type { PageRequest, StandIn } from "../../tests/support/stand-in/types.ts";
import { JSON_TYPE, jsonLines, jsonSend, readJson } from "../../tests/support/stand-in/wire.ts";

const SOCKET = "wss://grok.com/ws/mgw/?uid=1";

const page = {
  host: "grok.com",
  chatPath: "/c/0a1b2c3d",
  editor: "prosemirror",
  userText: "markdown",
  markup: {
    page: `<div data-slot="messages"></div><div data-testid="chat-input"><div data-slot="editor" class="tiptap"></div></div><div data-slot="button"></div>`,
    user: `<div id="response-1" class="items-end"><div class="message-bubble" data-testid="user-message">
      <div class="response-content-markdown" data-slot="text"></div></div></div>`,
    assistant: `<div id="response-2" class="items-start"><div class="message-bubble" data-testid="assistant-message">
      <div class="response-content-markdown" data-slot="text"></div></div></div>`,
    send: `<button type="submit" data-testid="chat-submit">Send</button>`,
    stop: `<button aria-label="Stop model response">Stop</button>`,
  },
} as const;

const frame = (type: string, fields = {}) => JSON.stringify({ session_id: "c", event: { type, ...fields } });
const outgoing = (type: string, fields = {}): PageRequest => ({
  via: "socket",
  url: SOCKET,
  body: frame(type, fields),
});

function response(id: string, pieces: string[], thinking: string) {
  const chunk = (text: string, channel: string, event_id: string) =>
    frame("response.chunk", { event_id, response_id: id, chunk: { text: { text, channel } } });
  const chunks = pieces.map((piece, index) => chunk(piece, "CHANNEL_ASSISTANT_RESPONSE", `${id}-${index}`));
  return [
    frame("response.created", { client_event_id: `create-${id}`, response: { id } }),
    chunk(thinking, "CHANNEL_ASSISTANT_THINKING", `${id}-thought`),
    frame("conversation.live.updated", { streaming: false }),
    ...chunks,
    chunks[0],
    frame("response.done", { response: { id, status: "completed" } }),
  ];
}

const socket = (name: string, carrier: string): StandIn => ({
  ...page,
  name,
  channel: { via: "socket", url: SOCKET, opening: (decoy) => response("old", [decoy], "") },
  read: (body) => readJson(body).event.item.x_grok.input_chunks[1]?.text.text ?? "",
  exchanges({ id, text, pieces, decoy }) {
    const item = {
      role: "user",
      x_grok: { input_chunks: [{ mention: {} }, ...(text ? [{ text: { text } }] : [])] },
    };
    const create = { event_id: `create-${id}`, castle_request_token: "token" };
    const push = [...response("elsewhere", [decoy], ""), ...response(id, pieces, decoy)];
    if (carrier !== "conversation.item.create")
      return [outgoing("ping"), { ...outgoing(carrier, { ...create, item }), isSend: true, push }];
    return [
      { ...outgoing(carrier, { event_id: `item-${id}`, item }), isSend: true },
      { ...outgoing("response.create", create), push },
    ];
  },
});

const rest: StandIn = {
  ...page,
  name: "JSON lines, with a textarea",
  editor: "textarea",
  markup: {
    ...page.markup,
    page: `<div data-slot="messages"></div><textarea aria-hidden="true"></textarea>
      <form><div><textarea data-slot="editor" aria-label="Ask Grok anything"></textarea></div><div data-slot="button"></div></form>`,
  },
  read: (body) => readJson(body).message,
  exchanges({ id, text, pieces, decoy }) {
    const records = [
      { token: decoy, isThinking: true },
      ...pieces.map((token) => ({ token, messageTag: "final" })),
      { modelResponse: { responseId: id, message: pieces.join("") } },
    ];
    const isNew = id === "t1";
    const reply = jsonLines(
      JSON_TYPE,
      records.map((record) => ({ result: isNew ? { response: record } : record })),
    );
    return [
      jsonSend(`/rest/app-chat/conversations/${isNew ? "new" : "c/responses"}`, { message: text }, reply),
    ];
  },
};

export default [
  socket("socket", "response.create"),
  socket("socket, with the message in a frame of its own", "conversation.item.create"),
  rest,
  socket("socket, with a queued message", "conversation.queue.add"),
];

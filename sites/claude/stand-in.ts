import type { PageRequest, StandIn } from "../../tests/support/stand-in/types.ts";
import { NAME, REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import {
  connectFrame,
  eventStream,
  jsonSend,
  proto,
  protoField,
  readJson,
  sse,
} from "../../tests/support/stand-in/wire.ts";

const SERVICE = "/claudeai-rpc/anthropic.bard.api.v1alpha.ConversationService";

const page = {
  host: "claude.ai",
  chatPath: "/chat/0a1b2c3d",
  editor: "prosemirror",
  quirks: { cutsAt: 12_000 },
  upload: uploadWidget({
    inputs: `<input type="file" hidden multiple data-testid="file-upload">`,
    busy: `<div data-testid="file-thumbnail" aria-busy="true">${NAME}${REMOVE}</div>`,
    ready: `<div data-testid="file-thumbnail">${NAME}${REMOVE}</div>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div><div><div data-slot="editor" data-testid="chat-input" class="tiptap"></div></div><div data-slot="button"></div>`,
    user: `<div data-testid="transcript-row"><div data-testid="user-message"><p data-slot="text"></p></div></div>`,
    assistant: `<div data-testid="transcript-row"><div data-testid="assistant-message" data-is-streaming="false">
      <div class="standard-markdown" data-slot="text"></div></div></div>`,
    send: `<button data-testid="chat-input-send">Envoyer</button>`,
    stop: `<button data-testid="chat-input-stop">Arrêter</button>`,
  },
} as const;

const event = (fields: object, flags = 0) => connectFrame(proto({ 1: { ...fields } }), flags);

/** A message, its one group and that group's one block. */
const records = (id: string, text: string, complete: number) => ({
  3: { 1: id, 3: 2, 6: complete },
  4: { 1: `${id}-group`, 2: id, 4: 1 },
  5: { 1: `${id}-block`, 2: `${id}-group`, 4: complete, 9: text },
});

const connect: StandIn = {
  ...page,
  name: "Connect",
  channel: {
    via: "fetch",
    url: `${SERVICE}/StreamTimeline`,
    replyType: "application/connect+proto",
    opening: (decoy) => [event({ 1: { 1: 1, ...records("old", decoy, 1) } }, 1)],
  },
  read: (body) => protoField(body, [2, 3]).toString(),
  exchanges({ id, text, pieces, decoy }) {
    const action = (fields: object): PageRequest => ({
      via: "fetch",
      url: `${SERVICE}/PerformAction`,
      type: "application/proto",
      body: proto({ 1: { 2: "c" }, ...fields }),
    });
    const push = [
      event({ 1: { 1: 1, ...records("older", decoy, 1) } }),
      event({ 1: { 4: { 1: "thinking", 2: id, 4: 2 }, 5: { 1: "thought", 2: "thinking", 9: decoy } } }),
      event({ 1: records(id, "", 0) }),
      ...pieces.map((piece) => event({ 2: { 1: `${id}-block`, 2: piece } })),
      event({ 6: {} }),
      event({ 1: records(id, pieces.join(""), 1) }, 1),
      event({ 1: { 3: { 1: "compaction", 3: 2, 6: 1 } } }),
    ];
    return [
      action({ 9: {} }),
      {
        ...action({ 2: { 1: "u", 2: id, 3: text || [], 15: { 4: "A long paste" }, 300: 70000 }, 15: "kept" }),
        isSend: true,
        gzip: true,
        push,
      },
    ];
  },
};

const completion: StandIn = {
  ...page,
  name: "SSE",
  quirks: { ...page.quirks, frozenMs: 3000 },
  read: (body) => readJson(body).prompt,
  exchanges({ id, text, pieces, decoy }) {
    const typed = (type: string, data = {}) =>
      sse(`${JSON.stringify({ type, ...data }).slice(0, -1)}   }`, type);
    const reply = eventStream([
      typed("message_start", { message: { uuid: id } }),
      typed("content_block_delta", { index: 0, delta: { type: "thinking_delta", thinking: decoy } }),
      ...pieces.map((piece) =>
        typed("content_block_delta", { index: 1, delta: { type: "text_delta", text: piece } }),
      ),
      typed("message_delta", { delta: { stop_reason: "end_turn" } }),
      typed("message_stop"),
    ]);
    return [
      {
        ...jsonSend(
          `/api/organizations/o/chat_conversations/c/completion${id === "t1" ? "2" : ""}`,
          { prompt: text, attachments: [{}] },
          reply,
        ),
        gzip: true,
      },
    ];
  },
};

export default [connect, completion];

import type { PageRequest, StandIn } from "../../tests/support/stand-in/types.ts";
import { NAME, REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { JSON_TYPE, proto, protoField, snapshots } from "../../tests/support/stand-in/wire.ts";

const SESSION = "https://geminiweb-pa.clients6.google.com/v1/processSession?VER=8&SID=s";
const FORM = "application/x-www-form-urlencoded;charset=UTF-8";

const page = {
  host: "gemini.google.com",
  chatPath: "/app/0a1b2c3d",
  editor: "quill",
  signed: true,
  userText: "paragraphs",
  quirks: { cutsAt: 32_001 },
  upload: uploadWidget({
    takesPaste: true,
    busy: `<uploader-file-preview>${NAME}<mat-spinner>…</mat-spinner>${REMOVE}</uploader-file-preview>`,
    ready: `<uploader-file-preview>${NAME}${REMOVE}</uploader-file-preview>`,
    failed: `<uploader-file-preview class="has-error">${NAME}${REMOVE}</uploader-file-preview>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div><div><rich-textarea data-slot="editor"></rich-textarea></div><div data-slot="button"></div>`,
    user: `<user-query><div class="query-text"><span class="cdk-visually-hidden">You said</span>
      <div data-slot="text"></div></div></user-query>`,
    assistant: `<model-response><model-thoughts><message-content><div class="markdown" data-slot="reasoning"></div></message-content></model-thoughts>
      <message-content><div class="markdown" data-slot="text"></div></message-content></model-response>`,
    send: `<gem-icon-button class="send-button"><button>Send</button></gem-icon-button>`,
    stop: `<gem-icon-button class="send-button stop"><button>Stop</button></gem-icon-button>`,
  },
} as const;

function channelFrame(payload: string) {
  const json = JSON.stringify([[1, [payload]]]);
  return `${json.length}\n${json}`;
}

function recordFrame(id: string, fields: object, isLast = 0) {
  const record = { 2: { 1: "c_1", 2: `r_${id}` }, ...fields };
  return channelFrame(proto({ 2: { 7: { 1: { 1: isLast, 4: { 4: record } } } } }).toString("base64"));
}

const post = (message: Buffer): PageRequest => ({
  via: "xhr",
  url: `${SESSION}&RID=7`,
  type: FORM,
  body: `count=1&ofs=0&req0___data__=${encodeURIComponent(message.toString("base64"))}`,
  reply: { type: "text/plain", chunks: ["7\n[1,2,7]"] },
});

const webChannel: StandIn = {
  ...page,
  name: "WebChannel",
  channel: {
    via: "xhr",
    method: "GET",
    url: `${SESSION}&RID=rpc&TYPE=xmlhttp`,
    replyType: "text/plain; charset=utf-8",
    opening: (decoy) => [
      channelFrame("noop"),
      recordFrame("old", { 5: { 2: { 1: decoy }, 9: { 1: 2 } } }, 1),
    ],
  },
  read: (body) =>
    protoField(
      Buffer.from(new URLSearchParams(body.toString()).get("req0___data__") ?? "", "base64"),
      [2, 9, 1],
    ).toString(),
  exchanges({ id, text, pieces, decoy }) {
    const candidate = (answer: string, state: number) => ({
      5: { 1: "rc_1", 2: { 1: answer }, 9: { 1: state }, 38: { 1: { 1: decoy } } },
    });
    const push = [
      ...(this.channel?.opening(decoy) ?? []),
      ...["", ...snapshots(pieces)].map((answer) => recordFrame(id, candidate(answer, 1))),
      recordFrame(id, candidate(pieces.join(""), 2), 1),
      recordFrame(id, { 11: { 1: "A title" } }),
      channelFrame("IgA="),
    ];
    return [
      post(proto({ 1: { 1: 1 } })),
      { ...post(proto({ 2: { 1: 1, 9: { 1: text || [], 4: { 2: "a.png" } } } })), isSend: true, push },
    ];
  },
};

const streamGenerate: StandIn = {
  ...page,
  name: "StreamGenerate",
  read: (body) => JSON.parse(JSON.parse(new URLSearchParams(body.toString()).get("f.req") ?? "")[1])[0][0],
  exchanges({ id, text, pieces }) {
    const frame = (candidates: unknown) => {
      const json = JSON.stringify([
        ["wrb.fr", null, JSON.stringify([null, ["c_1", `r_${id}`], null, null, candidates])],
      ]);
      return `${json.length + 2}\n${json}\n`;
    };
    const candidate = (answer: string, state: number) => [
      ["rc_1", [answer], ...Array(6).fill(null), [state]],
    ];
    const chunks = [
      ")]}'\n\n",
      ...snapshots(pieces).map((answer) => frame(candidate(answer, 1))),
      frame(candidate(pieces.join(""), 2)),
      frame(null),
    ];
    const request = JSON.stringify([null, JSON.stringify([[text], ["en"], ["", ""], "!token"])]);
    return [
      {
        isSend: true,
        via: "xhr",
        url: "/u/1/_/BardChatUi/data/assistant.lamda.BardFrontendService/StreamGenerate?rt=c",
        type: FORM,
        body: `f.req=${encodeURIComponent(request)}&at=token&`,
        reply: { type: JSON_TYPE, chunks },
      },
    ];
  },
};

export default [webChannel, streamGenerate];

import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { NAME, REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { readJson } from "../../tests/support/stand-in/wire.ts";

const SERVICE =
  "https://alkalimakersuite-pa.clients6.google.com/$rpc/google.internal.alkali.applications.makersuite.v1.MakerSuiteService";

const standIn = (name: string, inRounds: boolean): StandIn => ({
  name,
  host: "aistudio.google.com",
  chatPath: "/prompts/1a2b3c",
  editor: "textarea",
  signed: true,
  strict: true,
  sendsOnCtrlEnter: true,
  userText: "markdown",
  upload: uploadWidget({
    takesPaste: true,
    busy: `<ms-prompt-media>${NAME}<ms-token-status>Loading…</ms-token-status>${REMOVE}</ms-prompt-media>`,
    ready: `<ms-prompt-media>${NAME}<ms-token-status>259 tokens</ms-token-status>${REMOVE}</ms-prompt-media>`,
    failed: `<ms-prompt-media>${NAME}<ms-token-status>Error</ms-token-status>${REMOVE}</ms-prompt-media>`,
  }),
  markup: {
    page: `<div data-slot="messages"></div><ms-prompt-box><textarea data-slot="editor" formcontrolname="promptText"></textarea></ms-prompt-box>
        <ms-run-button data-slot="button"></ms-run-button>`,
    user: `<ms-chat-turn><div class="chat-turn-container user"><ms-prompt-chunk>
        <ms-cmark-node data-slot="text"></ms-cmark-node></ms-prompt-chunk></div></ms-chat-turn>`,
    assistant: `<ms-chat-turn><div class="chat-turn-container model">
        <ms-prompt-chunk><ms-thought-chunk data-slot="reasoning"></ms-thought-chunk></ms-prompt-chunk>
        <ms-prompt-chunk><ms-cmark-node data-slot="text"></ms-cmark-node></ms-prompt-chunk></div></ms-chat-turn>`,
    send: `<button type="submit">Run</button>`,
    stop: `<button type="button">Stop</button>`,
  },

  read: (body) => readJson(body)[1].at(-1)[0][0][1],
  exchanges({ id, text, pieces, decoy }) {
    const type = "application/json+protobuf";
    const round = (texts: string[], finish: number) => {
      const frames = [
        [[[[[[null, decoy, ...Array(10).fill(null), 1]], "model"]]]],
        ...texts.map((piece) => [[[[[[null, piece]], "model"]]]]),
        [[[null, finish]], null, [3, 2, 6], null, null, null, null, `v1_${id}`],
        [null, null, null, ["1", 2, 3]],
      ];
      return {
        type,
        chunks: [...frames.map((frame, index) => (index ? "," : "[[") + JSON.stringify(frame)), "]]"],
      };
    };
    const fields = ["models/m", [[[[null, text]], "user"]], null, [], "!token"];
    const request = {
      via: "xhr",
      type,
      body: JSON.stringify(fields),
      url: `${SERVICE}/GenerateContent`,
    } as const;
    const half = inRounds ? pieces.length >> 1 : pieces.length;
    const body = JSON.stringify([...fields, ...Array(11).fill(null), "continuation"]);
    return [
      { ...request, url: `${SERVICE}/CountTokens` },
      { ...request, isSend: true, reply: round(pieces.slice(0, half), inRounds ? 22 : 1) },
      ...(inRounds ? [{ ...request, body, reply: round(pieces.slice(half), 1) }] : []),
      { ...request, url: `${SERVICE}/GenerateTitle`, reply: { type, chunks: [JSON.stringify([decoy])] } },
    ];
  },
});

export default [
  standIn("signed JSON array over XHR, with Trusted Types", false),
  standIn("an answer in two rounds", true),
];

import type { StandIn } from "../../tests/support/stand-in/types.ts";
import { REMOVE, uploadWidget } from "../../tests/support/stand-in/uploads.ts";
import { eventStream, jsonSend, readJson } from "../../tests/support/stand-in/wire.ts";

export default [
  {
    name: "lines",
    host: "arena.ai",
    chatPath: "/c/0a1b2c3d-0001",
    editor: "textarea",
    quirks: { cutsAt: 120_000 },
    upload: uploadWidget({
      inputs: `<input type="file" multiple hidden accept="image/png,image/jpeg,image/webp">`,
      ready: `<div><img>${REMOVE}</div>`,
      atSend: true,
    }),
    markup: {
      page: `<main><ol class="flex-col-reverse" data-slot="messages"></ol>
        <form hidden><textarea name="message"></textarea><button type="submit">Send</button></form>
        <form><div><textarea data-slot="editor" name="message"></textarea></div><div data-slot="button"></div></form></main>`,
      user: `<div class="self-end"><div class="bg-surface-raised"><div class="prose" data-slot="text"></div></div></div>`,
      assistant: `<div><div class="sticky"></div><div class="not-prose"><div class="prose" data-slot="reasoning"></div></div>
        <div class="prose" data-slot="text"></div></div>`,
      send: `<button type="submit">Send</button>`,
      stop: `<button type="button" aria-label="Stop generation">Stop</button>`,
    },

    read: (body) => readJson(body).userMessage.content,
    exchanges({ id, text, pieces, decoy }) {
      const record = (kind: string, value: unknown) => `a${kind}:${JSON.stringify(value)}\n`;
      const reply = eventStream([
        record("g", decoy),
        ...pieces.map((piece) => record("0", piece)),
        record("d", { finishReason: "stop" }),
      ]);
      const path = id === "t1" ? "create-evaluation" : "post-to-evaluation/c";
      const body = {
        id: "c",
        modelAMessageId: id,
        userMessage: { content: text },
        recaptchaV3Token: "token",
      };
      return [{ ...jsonSend(`/nextjs-api/stream/${path}`, body, reply), type: "text/plain;charset=UTF-8" }];
    },
  },
] satisfies StandIn[];

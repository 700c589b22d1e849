import type { StandIn } from "../../tests/support/stand-in/types.ts";
import {
  eventStream,
  JSON_TYPE,
  jsonLines,
  jsonSend,
  readJson,
  sse,
} from "../../tests/support/stand-in/wire.ts";

export function completionStream(pieces: string[], reasoning: string) {
  const chunk = (delta: object, finish_reason: string | null = null) =>
    sse({ id: "x", choices: [{ index: 0, delta, finish_reason }] });
  return eventStream([
    chunk({ role: "assistant", reasoning_content: reasoning }),
    ...pieces.map((content) => chunk({ content })),
    chunk({}, "stop"),
    sse("[DONE]"),
  ]);
}

export default [
  {
    name: "one JSON body",
    host: "localhost",
    chatPath: "/",
    editor: "textarea",
    markup: {
      page: `<div data-slot="messages"></div><form><div><textarea data-slot="editor"></textarea></div><div data-slot="button"></div></form>`,
      user: `<div data-role="user"><div data-slot="text"></div></div>`,
      assistant: `<div data-role="assistant"><div data-slot="text"></div></div>`,
      send: `<button type="submit">Send</button>`,
      stop: `<button type="button">Stop</button>`,
    },

    read: (body) => readJson(body).messages[0].content[1]?.text ?? "",
    exchanges({ text, pieces }) {
      const messages = [
        { role: "user", content: [{ type: "image_url" }, ...(text ? [{ type: "text", text }] : [])] },
      ];
      const completion = { choices: [{ message: { content: pieces.join("") }, finish_reason: "stop" }] };
      return [jsonSend("/v1/chat/completions", { messages }, jsonLines(JSON_TYPE, [completion]))];
    },
  },
] satisfies StandIn[];

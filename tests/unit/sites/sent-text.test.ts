import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { onOneLine } from "../../../src/core/adapter/one-line.ts";
import { compareSent } from "../../../src/core/adapter/sent-text.ts";
import { findBlocks } from "../../../src/core/protocol/blocks.ts";
import { prependInjection, writeResult } from "../../../src/core/protocol/write.ts";

const WROTE = writeResult(
  'Code Mode result: ok\ndef __init__(self, *args):\n\n    return "C:\\new" # 好 👩‍💻',
);
const json = JSON.stringify;
const BODIES: Record<string, (text: string) => string> = {
  JSON: (text) => json({ history: [writeResult("Code Mode result: ok\nearlier")], message: text }),
  "a form with JSON in JSON": (text) => `at=1&f.req=${encodeURIComponent(json([null, json([[text]])]))}`,
  "socket.io": (text) => `42${json(["chat", { text }])}`,
};
const request = (text: string) =>
  ({ source: "fetch", url: "https://a.test/", method: "POST", headers: {}, body: { text } }) as const;

const HARMLESS: Record<string, (text: string) => string> = {
  unchanged: (text) => text,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "text around it": (text) => `Instructions\n\n${text}\n\nThe user's words\n`,
  "one line, by us": onOneLine,
};
const HARMFUL: [string, string, (text: string) => string][] = [
  ["escaped Markdown", "pageSentEscaped", (text) => text.replace(/[\\_*[\]#]/g, "\\$&")],
  ["a cut", "pageSentCut", (text) => text.slice(0, 70)],
  ["lost indentation", "pageSentRespaced", (text) => text.replace(/^ +/gm, "")],
  ["lost line breaks", "pageSentRespaced", (text) => text.replaceAll("\n", "")],
  ["no-break spaces", "pageSentRespaced", (text) => text.replace("    ", "\u00a0".repeat(4))],
  ["curly quotes", "pageSentChanged", (text) => text.replace('"', "“")],
];

describe.each(Object.entries(BODIES))("what left in %s", (_, body) => {
  const verdicts = (left: string) =>
    [left, null].map((preview) => compareSent(WROTE, preview, request(body(left)))?.notice.key ?? null);

  test.for(Object.entries(HARMLESS))("raises no alarm: %s", ([, change]) => {
    expect(verdicts(change(WROTE))).toEqual([null, null]);
  });
  test.for(HARMFUL)("is reported: %s", ([, key, change]) => {
    expect(verdicts(change(WROTE))).toEqual([key, key]);
  });
  test("is whole although the script's preview is short", () => {
    expect(compareSent(WROTE, WROTE.slice(0, 50), request(body(WROTE)))).toBeNull();
  });
});

test("a cut says how much left, and a body of no known format says nothing", () => {
  expect(compareSent(WROTE, WROTE.slice(0, 60), request(""))).toMatchObject({
    notice: { args: ["60", String(WROTE.length)] },
    forModel: expect.stringContaining(`cut after 60 of ${WROTE.length}`),
  });
  for (const body of [btoa(encodeURIComponent(WROTE)), `<m>${WROTE.replaceAll('"', "&quot;")}</m>`])
    expect(compareSent(WROTE, null, request(body))).toBeNull();
});

test("any result on one line is still a result, and gives its lines back exactly", () => {
  const pieces = fc.array(fc.constantFrom("\n", "\n", "⏎", "␤", "¶", "<br3>", "\\n", " ", "a", "$&"));
  fc.assert(
    fc.property(pieces, (parts) => {
      const data = `x${parts.join("")}x`;
      const line = onOneLine(prependInjection("Rules\nhere", writeResult(data), "system"));
      expect(line).not.toMatch(/[\r\n]/);
      expect(line).toContain(onOneLine(writeResult(data)));
      const [, body, sign] = /RESULT_BEGIN\] (.*)\(This chat takes one line, so each (\S+) /.exec(line)!;
      expect(body!.replaceAll(sign!, "\n")).toBe(`${data}\n`);
      expect(findBlocks(onOneLine(writeResult(data)))).toMatchObject([
        { kind: "toolResult", complete: true },
      ]);
    }),
  );
});

import { parseHTML } from "linkedom";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import Markdown from "react-markdown";
import { expect, it } from "vitest";
import { readDrawnAnswer } from "../../../src/core/adapter/snapshot/markdown.ts";
import { readAnswer } from "../../../src/core/protocol/answer/read.ts";

const CODE = "await tools.files.write({ a: texts.one, b: texts.two_b });";
const answerWith = (fence: string, text: string) =>
  [
    "[CHAT_PLUS_CODE_MODE_BEGIN]",
    `\`\`\`js\n${CODE}\n\`\`\``,
    "[CHAT_PLUS_TEXT one]",
    `${fence}md\n${text}\n${fence}`,
    "[CHAT_PLUS_TEXT two_b]",
    '```python\n  ok = re.match(r"^\\d+$", *line*)\n```',
    "[CHAT_PLUS_CODE_MODE_END]",
  ].join("\n");
const blocksOf = (text: string | null) =>
  readAnswer({ text: text ?? "", finished: true, manifest: [] }).blocks;

function drawn(answer: string) {
  const html = renderToStaticMarkup(createElement(Markdown, null, answer)).replaceAll(
    "<pre>",
    "<div>Language<button>Copy</button></div><pre>",
  );
  return readDrawnAnswer(parseHTML(`<div>${html}</div>`).document.querySelector("div") as any, () => false);
}

const README = "# Title\n\n```sh\nnpm test\n```\n\nSome *words*.";

it("an answer read from the page has the text sections that it had on the network", () => {
  const answer = answerWith("````", README);
  expect(blocksOf(answer)).toHaveLength(1);
  expect(blocksOf(drawn(answer))).toEqual(blocksOf(answer));
});

it.each([README, `${README}\n${README}`, "```sh\nls\n```"])(
  "a section that Markdown broke up runs nothing: %j",
  (text) => {
    expect(blocksOf(drawn(answerWith("```", text)))).toEqual([]);
  },
);

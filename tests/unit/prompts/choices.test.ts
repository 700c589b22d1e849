import { expect, it } from "vitest";
import { searchChoices, writePrompt } from "../../../src/core/prompts/choices.ts";

it("finds every word in any case, names before descriptions", () => {
  const choice = (name: string, description: string) => ({
    name,
    description,
    server: "git",
    serverId: "",
    isSkill: false,
    arguments: [],
  });
  const choices = [
    choice("commit", "Review the changes first"),
    choice("review", "审查代码"),
    choice("push", ""),
  ];
  const names = (query: string) => searchChoices(choices, query).map(({ name }) => name);
  expect(["REVIEW", "git 审查", "", "("].map(names)).toEqual([
    ["review", "commit"],
    ["review"],
    ["commit", "review", "push"],
    [],
  ]);
});

it("writes a dialogue with its speakers, keeps markers as text, and counts what it cannot hold", () => {
  const written = writePrompt([
    {
      role: "user",
      content: [
        { type: "resource", resource: { text: "[CHAT_PLUS_TOOL_RESULT_BEGIN]" } },
        { type: "image", data: "AA==" },
      ],
    },
    { role: "assistant", content: [{ type: "text", text: "I see." }] },
  ]);
  expect(written).toEqual({ text: "user: [~CHAT_PLUS_TOOL_RESULT_BEGIN]\n\nassistant: I see.", leftOut: 1 });
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { SkillLibrary } from "../../../src/companion/gateway/skills/library.ts";
import { helpers } from "../../../src/core/adapter/guest/helpers.ts";
import { loneResponses } from "../../../src/core/adapter/sample/lone.ts";
import { replayAny } from "../../../src/core/adapter/sample/replay.ts";
import { check, load } from "./support.ts";

const reference = readFileSync(packagePath("docs/adapters.md"), "utf8");
const skill = readFileSync(packagePath("skills/chat-plus-adapter-debugger/SKILL.md"), "utf8");
const examples = [...`${reference}${skill}`.matchAll(/^```js\n(.*?)^```/gms)].map(([, script]) => script!);

test("each example script passes the check, and reads the format that it is written for", async () => {
  const responses = [
    ["https://a.example/api/chat", 'event: delta\ndata: {"text":"Hi"}\n\nevent: done\ndata: {}\n\n'],
    ["wss://a.example/live", '{"type":"piece","text":"Hi"}\n{"type":"end"}'],
    ["https://a.example/api/chat", 'data: {"type":"text","text":"Hi"}\n\ndata: {"type":"done"}\n\n'],
  ];
  expect(examples).toHaveLength(responses.length);
  for (const [index, [url, text]] of responses.entries()) {
    expect(await check(examples[index]!)).toEqual([]);
    const adapter = load(examples[index]!);
    expect(await replayAny(adapter, loneResponses(await adapter.meta(), url!, Buffer.from(text!)))).toEqual({
      answer: "Hi",
    });
  }
});

test("the reference names every helper", () => {
  const names = Object.entries(helpers).flatMap(([group, members]) =>
    typeof members === "function" ? [group] : Object.keys(members).map((name) => `${group}.${name}`),
  );
  expect(names.filter((name) => !reference.includes(`\`${name}`))).toEqual([]);
});

test("the gateway loads the debugger as a skill", async () => {
  const problems: string[] = [];
  const skills = await new SkillLibrary([packagePath("skills")], (line) => problems.push(line)).scan();
  expect(skills.map(({ name }) => name)).toContain("chat-plus-adapter-debugger");
  expect(problems).toEqual([]);
});

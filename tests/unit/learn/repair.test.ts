import { expect, test } from "vitest";
import { scriptTemplate } from "../../../src/companion/cli/adapter/template.ts";
import { reply, TASK } from "../../support/front-ends/model.ts";
import { type Change, redesigned } from "../../support/front-ends/redesign.ts";
import { block } from "../../support/scripted-model.ts";
import { STAND_INS } from "../../support/stand-in/catalogue.ts";
import { check, fixture, sse } from "../repair/support.ts";
import { learned, MESSAGE, run, sampleOf, standInSample } from "./support.ts";

const decoy = block('await tools.workshop.hold({ label: "decoy" });');
const firstOf = (id: string) => STAND_INS.find(({ site }) => site.id === id)!;
const withoutLanguage = (answer?: string) => answer?.replace("```js", "```");

async function repair(id: string, changes?: Change[]) {
  const { site, standIn } = firstOf(id);
  const turn = (id: string, text: string) =>
    standInSample(redesigned(standIn, site.id, changes), { id, text, pieces: [], decoy });
  const repaired = await learned(turn("t1", MESSAGE), site.script);
  const { answer } = await run(repaired.script, turn("t2", TASK));
  expect(withoutLanguage(answer), repaired.script.slice(0, 2000)).toBe(
    withoutLanguage(reply(TASK, "workshop.fill")),
  );
  const kept = [...repaired.script.matchAll(/^ {2}(\w+): \(ctx\) => before\./gm)].map(([, hook]) => hook);
  return { ...repaired, kept };
}

test.for([
  [["endpoint"], ["transformRequest", "extractResponse", "decorateBubbles", "continueConversation"]],
  [["request"], ["extractResponse", "decorateBubbles", "continueConversation"]],
  [["response"], ["transformRequest", "decorateBubbles", "continueConversation"]],
  [["markup"], ["transformRequest", "extractResponse"]],
] as const)("after a change of %j, only what broke is relearned", async ([changes, kept]) => {
  const repaired = await repair("qwen", [...changes]);
  expect(repaired.kept).toEqual(kept);
  expect(await check(repaired.script)).toEqual([]);
});

test("a plan whose selectors are relearned keeps its way to attach files", async () => {
  const { site, standIn } = firstOf("qwen");
  const sampleAfter = (changes: Change[]) =>
    standInSample(redesigned(standIn, site.id, changes), { id: "t1", text: MESSAGE, pieces: [], decoy });
  const { plan } = await run(
    (await learned(sampleAfter(["markup"]), site.script)).script,
    sampleAfter(["markup"]),
  );
  const original = (await run(site.script, sampleAfter([]))).plan!;
  expect(original.attach).toBeDefined();
  expect(plan?.attach).toEqual(original.attach);
});

test("a script that fits is left as it is", async () => {
  expect((await repair("claude", [])).script).toBe(firstOf("claude").site.script);
});

test.for(["arena", "claude", "deepseek", "kimi", "yuanbao"])(
  "%s is mended, and its decoy is never read",
  async (id) => {
    await repair(id);
  },
);

const completion = (messages: object[]) =>
  sampleOf(
    [
      {
        url: "/chat/completions",
        type: "text/event-stream",
        says: [`>${JSON.stringify({ messages })}`, sse(["Hello ", "there."])],
      },
    ],
    { answer: "Hello there." },
  );
const asked = { role: "user", content: MESSAGE };

test.for(["declared-last.js", "class-instance.js"])("%s still loads inside its repair", async (name) => {
  const { script, draft } = await learned(completion([asked]), fixture(name));
  expect(draft.base).not.toBeNull();
  expect((await run(script, completion([asked]))).answer).toBe("Hello there.");
});

test("a replay notices a page that resends its history to a script that does not say so", async () => {
  const template = scriptTemplate("a.example");
  const silent = template.replace("resendsHistory: true,", "");
  const later = completion([{ role: "user", content: "Hi" }, { role: "assistant", content: "Hi!" }, asked]);
  const verdict = async (script: string, sample: typeof later) =>
    (await run(script, sample)).verdicts.transformRequest.severity;
  expect([
    await verdict(silent, completion([asked])),
    await verdict(silent, later),
    await verdict(template, later),
  ]).toEqual(["warning", "error", "ok"]);
  expect((await learned(later, silent)).draft.meta.resendsHistory).toBe(true);
});

import { readdirSync } from "node:fs";
import bundledAdapters from "virtual:bundled-adapters";
import { expect, test } from "vitest";
import { scriptTemplate } from "../../../src/companion/cli/adapter/template.ts";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { check, fixture } from "./support.ts";

const careful = fixture("careful.js");
const lineOf = (script: string, part: string) => script.slice(0, script.indexOf(part)).split("\n").length;

function edited(from: string, to: string) {
  expect(careful).toContain(from);
  return careful.replace(from, to);
}

test.each(readdirSync(packagePath("tests/fixtures/scripts")))(
  "the working plain script %s has no error",
  async (name) => {
    expect((await check(fixture(name))).filter((finding) => !finding.startsWith("warning"))).toEqual([]);
  },
);

test.each([
  ...bundledAdapters,
  { id: "the scaffold", script: scriptTemplate("a.example") },
  { id: "careful.js", script: careful },
])("$id has not even a warning", async ({ script }) => expect(await check(script)).toEqual([]));

test("a script that throws on foreign traffic is told where", async () => {
  expect(await check(fixture("trusting.js"))).toEqual([
    expect.stringMatching(/^warning 3: meta.capabilities is missing/),
    expect.stringMatching(/^warning 6: transformRequest throws on input that it does not know \(TypeError/),
    expect.stringMatching(/^warning 9: extractResponse throws/),
    expect.stringMatching(/^warning 13: continueConversation throws/),
  ]);
});

// What is wrong, the text replaced and its replacement, what stands on the line to blame, and the message.
test.each([
  ["bad syntax", 'let text = "";', "let text = ;", "let text", /does not parse/],
  ["a module", "return {\n  meta", "export default {\n  meta", "export default", /function body/],
  ["a throw at load", "function isChat", "oops();\nfunction isChat", "oops", /does not load: ReferenceError/],
  [
    "a missing hook",
    "decorateBubbles(ctx)",
    "decorate(ctx)",
    "return {\n  meta",
    /lacks the function decorateBubbles/,
  ],
  ["another version", "contractVersion: 2", "contractVersion: 1", "contractVersion", /meta does not fit/],
  [
    "no send rule",
    'adapterVersion: "2026.04"',
    'watch: [{ url: "/x", role: "answer" }]',
    "watch:",
    /role “send”/,
  ],
  [
    "an undeclared name behind the URL test",
    "toText(last.content)",
    "toText(lsat.content)",
    "lsat",
    /ReferenceError/,
  ],
  ["a misspelt helper", "stream.readSseEvents", "stream.readSSE", "readSSE", /not among the helpers/],
  ["a misspelt method", "ctx.responseText)", "ctx.responseText.trimm())", "trimm", /not a function/],
  [
    "a hook that always throws",
    "    if (!isChat(ctx)) return null;",
    '    throw new Error("to do");',
    "to do",
    /Error: to do/,
  ],
  [
    "a DOM hook that always throws",
    "    const base =",
    "    null.field;\n    const base =",
    "null.field",
    /TypeError/,
  ],
  [
    "an endless loop",
    "const original =",
    "while (last);\nconst original =",
    "transformRequest(",
    /endless loop/,
  ],
  ["a rewrite without a body", "bodyText: JSON.stringify(body)", "body", "transformRequest(", /no bodyText/],
  [
    "another origin",
    "applied: true,",
    'applied: true, url: "https://other.example/",',
    "transformRequest(",
    /origin/,
  ],
  [
    "an answer that is no text",
    "Preview: text,",
    "Preview: [text],",
    "extractResponse(",
    /responseContentPreview/,
  ],
  ["a fault in a callback", "node.closest(", "nod.closest(", "nod.", /ReferenceError/],
  [
    "a plan that is not valid",
    "    const base =",
    "    return { mode: 'dom' };\n    const base =",
    "continueConversation(",
    /plan is not valid/,
  ],
])("%s is an error, with its line", async (_, from, to, blamed, message) => {
  const script = edited(from, to);
  const [first] = await check(script);
  expect(first).toMatch(message);
  expect(first).toMatch(`error ${lineOf(script, blamed)}: `);
});

test.each([
  ['[".user"]', '[".user["]', /not a valid CSS selector/],
  ["adapterVersion", "adapterVerison", /Did you mean adapterVersion/],
  ['adapterVersion: "2026.04"', 'conversationIdPattern: "/c/.+"', /has no group/],
  ["ctx.injectionText, original,", 'ctx.injectionText, "",', /drops the user's own text/],
  ["ctx.injectionText, original,", '"", original,', /does not hold ctx.injectionText/],
  [
    'text !== "", matchScore: 100, responseContentPreview: text',
    "true, responseContentPreview: ctx.responseText",
    /holds no answer/,
  ],
  ["composerText: ctx.continuationText", 'composerText: "Go on"', /would not get the result/],
  ['selector: "textarea", ', "", /gives no plan/],
  [
    'let text = "";',
    'let text = ctx.status === 304 ? localStorage.last : "";',
    /localStorage is not declared/,
  ],
])("%s as %s is only a warning", async (from, to, message) => {
  const findings = await check(edited(from, to));
  expect(findings).toEqual([expect.stringMatching(message)]);
  expect(findings[0]).toMatch(/^warning \d+/);
});

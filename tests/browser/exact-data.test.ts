import { text as readText } from "node:stream/consumers";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { PROTOCOL, textMarker } from "../../src/core/protocol/markers.ts";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { serve } from "../support/mcp-http.ts";
import { openPlainChat } from "../support/plain-site/open.ts";
import { plainAdapter } from "../support/plain-site/site.ts";

const { begin, end } = PROTOCOL.codeMode;
const F = "```";
const [TEXT_ID, DATA_ID] = ["1234567890123456789", "-9007199254740993"];
const SCRIPT = `\nok = re.match(r"^\\d+$", line)  \n\tpath = "C:\\new\\文件" + \`\${HOME}\` \\\n<b>&amp; **x**\n\n`;
const README = `# Use\n${F}sh\nnpm i\n${F}\n${block("return 1")}\n</think>\n`;

const withSections = (code: string, ...sections: [name: string, fence: string, text: string][]) =>
  [
    `I will write it.\n\n${begin}\n${F}js\n// 保存文件\n${code}\n${F}`,
    ...sections.map(([name, fence, text]) => `${textMarker(name)}\n${fence}python\n${text}${fence}`),
    `${end}\n\nOne moment.`,
  ].join("\n");
const SAVE = withSections(
  "return tools.raw.save({ script: texts.my_script, readme: texts.readme });",
  ["my_script", F, SCRIPT],
  ["readme", `${F}\``, README],
);

/** Writes and reads its JSON as text, as a server in a language with long integers does in effect. */
const calls: string[] = [];
const TOOLS = [
  { name: "find", inputSchema: { type: "object" }, annotations: { readOnlyHint: true } },
  { name: "save", inputSchema: { type: "object" }, annotations: { readOnlyHint: true } },
  { name: "remove", inputSchema: { type: "object", properties: { ids: { items: { type: "integer" } } } } },
];
const server = await serve(async (request, response) => {
  if (request.method !== "POST") return response.writeHead(405).end();
  const body = await readText(request);
  const { id, method } = JSON.parse(body);
  if (id === undefined) return response.writeHead(202).end();
  if (method === "tools/call") calls.push(body);
  const result = {
    initialize:
      '{"protocolVersion":"2025-06-18","capabilities":{"tools":{}},"serverInfo":{"name":"raw","version":"1"},"instructions":"Ids are long."}',
    "tools/list": JSON.stringify({ tools: TOOLS }),
    "tools/call": `{"content":[{"type":"text","text":"[${TEXT_ID}]"}],"structuredContent":{"id":${DATA_ID}}}`,
  }[method];
  const outcome = result ? `"result":${result}` : '"error":{"code":-32601,"message":"Unknown"}';
  response
    .setHeader("content-type", "application/json")
    .end(`{"jsonrpc":"2.0","id":${JSON.stringify(id)},${outcome}}`);
});
afterAll(() => server.stop());

describe.each(ONE_BROWSER)("what the model means, in %s", (kind) => {
  const session = useSession(kind);
  const argumentsSent = () => calls.map((body) => JSON.parse(body).params.arguments);
  beforeAll(() =>
    session.importBackup(
      buildBackup({
        sites: { "127.0.0.1": { script: playgroundAdapter }, localhost: { script: plainAdapter } },
        servers: [{ name: "raw", url: server.url }],
        delaySeconds: 0,
      }),
    ),
  );
  beforeEach(() => void calls.splice(0));

  it("reaches the server through a plain script: text sections, long ids and a time zone", async () => {
    const answers = [
      SAVE,
      block(
        "const r = await tools.raw.find();\nstate.ids = [JSON.parse(r.text)[0], r.data.id];\nreturn state.ids;",
      ),
      block(`await tools.raw.remove({ ids: [...state.ids, 18446744073709551615] });
return new Date(0).toLocaleTimeString("en-GB", { timeZone: "Asia/Shanghai" });`),
    ];
    const chat = await openPlainChat(session, "", answers, { host: "localhost" });
    await chat.waitForPill({ tools: 3 });
    await chat.send("Go");
    await expect.poll(async () => (await chat.cards()).at(-1)?.state).toBe("approval");
    await expect
      .poll(async () => (await chat.cards()).at(-1)?.text)
      .toMatch(new RegExp(`${TEXT_ID}[^]*${DATA_ID}`));
    expect(JSON.stringify(await chat.cards())).not.toContain("integer:");
    await chat.clickInCard("allow-once");

    const prompts = await chat.settled(4);
    expect(prompts[0]).toContain("Ids are long.");
    expect(argumentsSent()[0]).toEqual({ script: SCRIPT, readme: README });
    expect(prompts[2]).toContain(`[${TEXT_ID},${DATA_ID}]`);
    expect(calls[2]).toContain(`"ids":[${TEXT_ID},${DATA_ID},18446744073709551615]`);
    expect(prompts[3]).toContain("08:00:00");
  });

  it("is the same from rendered Markdown, where a text that the page has changed is refused", async () => {
    const inner = `a\n${F}\n**b**\n${F}\nc\n`;
    const broken = withSections("return tools.raw.save({ readme: texts.readme });", ["readme", F, inner]);
    const chat = await openChat(session, { answers: [SAVE, "Saved."], tools: 3 });
    const runFromCard = async (count: number) => {
      await chat.page.reload();
      await chat.waitForPill({ tools: 3 });
      await chat.waitForCard("idle");
      await chat.clickInCard("run");
      await chat.clickInCard("run-confirm");
      return (await chat.waitForAnswers(count)).at(-1);
    };
    await chat.send("Go");
    await chat.waitForAnswers(2);
    expect((await chat.messages())[1].text).toMatch(/^I will write it\.\s+One moment\.\s*$/);
    await runFromCard(3);
    await session.screenshot(chat.page, "text-sections");
    expect(argumentsSent()).toEqual(Array(2).fill({ script: SCRIPT, readme: README }));

    chat.answers.push(broken);
    await chat.send("Again");
    await chat.waitForAnswers(5);
    expect(await runFromCard(6)).toContain("TextSectionError");
    expect(argumentsSent().slice(2)).toEqual([{ readme: inner }]);
  });
});

import { describe, expect, test } from "vitest";
import { PLAIN_ANSWER, piecesOf } from "../../support/front-ends/model.ts";
import { block } from "../../support/scripted-model.ts";
import { sse } from "../../support/stand-in/wire.ts";
import { check } from "../repair/support.ts";
import { drawn, learned, MESSAGE, REASONING, run, sampleOf, type Talk } from "./support.ts";

const DECOY = block("return 'decoy';");
const NEXT = {
  message: 'Now "this" \\ 你好',
  answer: `Sure.\n\n${block('return "a  \\\\ [1] {} 42 👩‍💻";')}`,
  reasoning: DECOY,
};
const FIRST = { message: MESSAGE, answer: PLAIN_ANSWER, reasoning: "" };

const json = JSON.stringify;
const ask = (message: string) => `>${json({ prompt: message })}`;
const stream = (says: string[]): Talk => ({
  type: "text/event-stream",
  says: [says[0]!, says.slice(1).join("")],
});
const growing = (answer: string) => piecesOf(answer).map((_, index, all) => all.slice(0, index + 1).join(""));

/** Each gives the traffic of one turn. The second turn has reasoning, which the first did not show. */
const FORMATS: Record<string, (turn: typeof FIRST) => Talk[]> = {
  "typed deltas in one field": ({ message, answer, reasoning }) => [
    stream([
      `>${json({ id: "a1", messages: [{ role: "user", parts: [{ type: "text", text: message }] }] })}`,
      ...(reasoning ? [sse({ type: "r-delta", delta: reasoning })] : []),
      ...piecesOf(answer).map((delta) => sse({ type: "text-delta", id: "1", delta })),
      sse({ type: "finish" }),
      sse("[DONE]"),
    ]),
  ],
  "prefixed lines, for a top-level array": ({ message, answer, reasoning }) => [
    {
      says: [
        `>${json([{ role: "user", content: message }])}`,
        `${reasoning && `g:${json(reasoning)}\n`}${piecesOf(answer)
          .map((piece) => `0:${json(piece)}\n`)
          .join("")}d:{"finishReason":"stop"}\n`,
      ],
    },
  ],
  "plain text in SSE": ({ message, answer }) => [
    stream([
      ask(message),
      ...piecesOf(answer).map((piece) => sse(piece.replaceAll("\n", "\ndata: "))),
      sse("[DONE]"),
    ]),
  ],
  "growing snapshots, for JSON within a form": ({ message, answer }) => [
    {
      says: [
        `>a=1&data=${encodeURIComponent(json({ q: message })).replaceAll("%20", "+")}`,
        [...growing(answer).map((out) => json({ out, more: true })), json({ more: false })].join("\n"),
      ],
    },
  ],
  "the whole conversation in one JSON": ({ message, answer, reasoning }) => [
    {
      says: [
        ask(message),
        json(
          {
            turns: [
              ...(reasoning ? [{ text: "Before" }, { text: reasoning }] : []),
              { text: message },
              { text: answer },
            ],
          },
          null,
          2,
        ),
      ],
    },
  ],
  "a second request": ({ message, answer }) => [
    { says: [ask(message), '{"job":"j1"}'] },
    {
      url: `/jobs/${message.length}abc99/events`,
      method: "GET",
      type: "text/event-stream",
      says: [
        piecesOf(answer)
          .map((t) => sse({ t }))
          .join(""),
      ],
    },
  ],
  "socket.io's long polls, with an echo": ({ message, answer }) => [
    { url: "/socket.io/?EIO=4&transport=polling", says: [`>3\x1e42["chat",${json(message)}]`, "ok"] },
    ...[
      `42["said",${json(message)}]\x1e2`,
      ...piecesOf(answer).map((piece) => `42["said",${json(piece)}]`),
      '42["over"]',
    ].map((body) => ({
      ...{ url: "/socket.io/?EIO=4&transport=polling", method: "GET", says: [body] },
    })),
  ],
  "a socket that other windows share": ({ message, answer, reasoning }) => {
    const frames = (chatId: string, text: string) => [
      ...piecesOf(text).map((token) => json({ chatId, token })),
      json({ chatId, done: true }),
    ];
    const chatId = reasoning ? "chat-0002" : "chat-0001";
    return [
      {
        url: "wss://a.example/",
        method: "WS",
        says: [
          `>${json({ chatId, text: message })}`,
          ...(reasoning ? frames("chat-0009", reasoning) : []),
          ...frames(chatId, answer),
        ],
      },
    ];
  },
  "a message in the query": ({ message, answer }) => [
    {
      url: `/ask?q=${encodeURIComponent(message)}`,
      method: "GET",
      type: "text/event-stream",
      says: [
        piecesOf(answer)
          .map((text) => sse({ text }))
          .join(""),
      ],
    },
  ],
};

describe("traffic", () => {
  test.for(Object.keys(FORMATS).filter((name) => !name.includes("query")))(
    "%s: the next turn is read exactly",
    async (name) => {
      const { script, traffic } = await learned(sampleOf(FORMATS[name]!(FIRST)));
      expect(traffic?.message?.readOnly, script).toBeUndefined();
      const { answer, replay } = await run(script, sampleOf(FORMATS[name]!(NEXT), NEXT));
      expect(answer, script).toBe(NEXT.answer);
      const [{ rewrite }] = replay.sends as any;
      const instructed = `[CHAT_PLUS_INJECTION_BEGIN]\nTrialInstructions\n[CHAT_PLUS_INJECTION_END]\n\n${NEXT.message}`;
      const wanted = FORMATS[name]!({ ...NEXT, message: instructed })[0]!.says[0] as string;
      expect(rewrite.body.text).toBe(wanted.slice(1).replaceAll("+", "%20"));
    },
  );

  test("a message in the address cannot be changed, so the instructions go through the composer", async () => {
    const { script, traffic } = await learned(sampleOf(FORMATS["a message in the query"]!(FIRST)));
    expect(traffic).toMatchObject({
      message: { format: "query", readOnly: true },
      answer: { format: "sse" },
    });
    expect(await check(script)).toEqual([]);
  });

  test("an answer that is cut before its end mark does not count", async () => {
    const talks = FORMATS["typed deltas in one field"]!;
    const { script } = await learned(sampleOf(talks(FIRST)));
    const cut = talks(NEXT).map((talk) => ({
      ...talk,
      says: [talk.says[0]!, String(talk.says[1]).replace(/data: \{"type":"finish.*/s, "")],
    }));
    expect((await run(script, sampleOf(cut, NEXT))).verdicts.extractResponse.cause.key).toBe(
      "repairEnded_stopped",
    );
  });

  test("reasoning with no telling name is told from the answer by its place on the page", async () => {
    const pieces = (lane: string, text: string) => piecesOf(text).map((text) => sse({ lane, text }));
    const talks = (turn: typeof FIRST) => [
      stream([ask(turn.message), ...pieces("one", turn.reasoning), ...pieces("two", turn.answer)]),
    ];
    const bubblesHtml = `<div class='mine'>${MESSAGE}</div><div class='theirs'><div class='aside'>${REASONING}</div><div class='body'>${drawn(PLAIN_ANSWER)}</div></div>`;
    const { script, draft } = await learned(
      sampleOf(talks({ ...FIRST, reasoning: REASONING }), { bubblesHtml }),
    );
    expect((await run(script, sampleOf(talks(NEXT), NEXT))).answer).toBe(NEXT.answer);
    expect(draft.ways.bubbles[0]?.reasoningSelectors[0]).toBe(".aside");
  });

  test("a signed request stays as it is", async () => {
    const talks = [
      { says: [`>${json({ prompt: MESSAGE, signature: "abc" })}`, json({ text: PLAIN_ANSWER })] },
    ];
    const { draft } = await learned(sampleOf(talks));
    expect(draft.ways.traffic.map((way) => way?.message?.readOnly)).toEqual([true, true]);
  });

  test("without traffic the answer comes from the page, with its listing as it was written", async () => {
    const { script } = await learned(sampleOf([]));
    expect(await check(script)).toEqual([]);
    const read = async (answer: string) => (await run(script, sampleOf([], { answer }))).answer;
    expect(await read(NEXT.answer)).toBe(NEXT.answer.replace("```js", "```"));
    expect(await read(DECOY.replaceAll(/^/gm, "> "))).not.toMatch(/^\[CHAT_PLUS/m);
    expect(await read(block("return 2*a*3;").replaceAll(/```.*\n/g, ""))).toBeUndefined();
  });
});

describe("the page", () => {
  const talks = FORMATS["plain text in SSE"]!(FIRST);

  test("stable attributes are preferred, and no selector crosses into a shadow root", async () => {
    const { draft } = await learned(
      sampleOf(talks, {
        version: 2,
        url: "https://a.example/#/chat/k3j2h4",
        bubblesHtml: `<chat-box><template shadowrootmode='open'><div class='css-1a2b3c p-4 last' data-role='user'>${MESSAGE}</div>
          <div class='css-9z8y7x p-4 last' data-role='bot'>${drawn(PLAIN_ANSWER)}</div></template></chat-box>`,
        composerHtml: `<input type='text'><div><div class='editor focused' contenteditable='true' data-recorded-composer=''></div>
          <div class='Tools_attach__x1Y2z'></div><div class='Tools_go__a1B2c' title='Senden' data-recorded-send=''></div></div>`,
        busyHtml: ["<div><div class='Tools_stop__q9W8e'></div></div>"],
      }),
    );
    expect(draft).toMatchObject({
      meta: {
        busySelectors: ['[class*="Tools_stop__"]'],
        conversationIdPattern: "/chat/(?!new\\b)([\\w-]+)",
      },
      ways: {
        bubbles: [{ userSelectors: ['[data-role="user"]'], assistantSelectors: ['[data-role="bot"]'] }],
        composer: [
          { input: { selectors: ['.editor[contenteditable="true"]'] }, buttons: ['[class*="Tools_go__"]'] },
          { buttons: [] },
        ],
      },
    });
  });

  test("names from the site stay text in the script", async () => {
    const odd = '"]});throw 1;//`${x}\\ */\u2028';
    const attribute = odd.replaceAll('"', "&quot;").replaceAll(/\s/g, "");
    const sample = sampleOf(
      [{ url: "/a(b)/*'", says: [`>${json({ [odd]: MESSAGE })}`, json({ [odd]: { text: PLAIN_ANSWER } })] }],
      {
        bubblesHtml: `<div class='u${attribute}'>${MESSAGE}</div><div class='a${attribute}'>${drawn(PLAIN_ANSWER)}</div>`,
      },
    );
    const { script, traffic } = await learned(sample);
    expect(traffic?.answer?.format).toBe("json");
    expect(Object.values((await run(script, sample)).verdicts).map(({ severity }) => severity)).toEqual(
      Array(4).fill("ok"),
    );
  });

  test.for([
    [{ bubblesHtml: "" }, /bubbles were not learned: the page does not show the message/],
    [
      { bubblesHtml: `<div class='user'>${MESSAGE}</div>` },
      /bubbles were not learned: the page shows no answer/,
    ],
    [
      { bubblesHtml: `<div class='m'>${MESSAGE}</div><div class='m'>${drawn(PLAIN_ANSWER)}</div>` },
      /nothing in the page tells/,
    ],
    [{ composerHtml: "<button>Send</button>" }, /message box was not learned/],
    [{ message: " " }, /message was not learned/],
  ] as const)("%j names the step that cannot be learned", async ([fields, reason]) => {
    await expect(learned(sampleOf(talks, fields))).rejects.toThrow(reason);
  });
});

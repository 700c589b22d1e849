import type { Adapter, Helpers } from "../../src/core/adapter/contract.ts";

// Bodies are protobuf in array form: field N is at index N - 1.

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const NORMAL_STOP = 1;
const CONTINUATION = 22;
const RESOURCE_EXHAUSTED = 8;
const CONTINUATION_TOKEN = 16;

/** Past 32,768 tokens an answer comes in rounds, and the page asks for each by itself. */
interface Memory {
  /** Tells the latest request's conversation from any other. */
  asked?: string;
  /** The rounds so far. `awaited` until the page has asked for the next. */
  rounds?: { text: string; awaited: boolean };
}

function at(value: unknown, ...indexes: number[]): unknown {
  return indexes.reduce((inner, index) => (Array.isArray(inner) ? inner.at(index) : undefined), value);
}

function listAt(value: unknown, ...indexes: number[]): unknown[] {
  const list = at(value, ...indexes);
  return Array.isArray(list) ? list : [];
}

/** `[[frame, …], error]`, with the nulls that Google leaves out. Of a body that was cut, the frames that are whole. */
function readBody(helpers: Helpers, body: string): { root: unknown; whole: boolean } {
  const text = body.replace(new RegExp(`${STRING}|([[,])(?=\\s*,)`, "g"), (token, gap) =>
    gap ? `${gap}null` : token,
  );
  const root = helpers.json.parse(text);
  if (root) return { root, whole: true };
  let depth = 0;
  let end = 0;
  for (const { 0: token, index } of text.matchAll(new RegExp(`${STRING}|["[\\]]`, "g"))) {
    if (token === '"') break;
    if (token === "[") depth++;
    if (token === "]" && --depth === 2) end = index + 1;
  }
  return { root: helpers.json.parse(`${text.slice(0, end)}]]`), whole: false };
}

export default {
  meta: {
    contractVersion: 2,
    adapterName: "Google AI Studio",
    adapterVersion: "2026.12",
    capabilities: { requestInjection: "dom-prefill", responseExtraction: "json-array" },
    hosts: ["aistudio.google.com"],
    watch: [
      {
        url: "MakerSuiteService/(GenerateContent|CreateInteractionStream)(\\?|$)",
        method: "POST",
        role: "send",
      },
      { url: "MakerSuiteService/GenerateContent(\\?|$)", method: "POST", role: "answer" },
    ],
    conversationIdPattern: "/prompts/(?!new_)([\\w-]+)",
    newChatPath: "/prompts/new_chat",
    // Run and Stop are one button.
    busySelectors: ['ms-run-button button[type="button"]', "ms-run-button .stoppable-spinner"],
    reasoningSelectors: ["ms-thought-chunk"],
  },

  // A token in the body is bound to the conversation's text, so the request is never changed.
  transformRequest({ helpers, bodyText, state }) {
    const memory: Memory = state;
    const body = helpers.json.parse(bodyText);
    const text = listAt(body, 1, -1, 0)
      .map((part) => at(part, 1))
      .findLast((each) => typeof each === "string");
    const asked = `${listAt(body, 1).length} ${text?.length} ${text?.slice(-100)}`;
    const goesOn = at(body, CONTINUATION_TOKEN) || at(body, 1, -1, 1) === "model" || asked === memory.asked;
    if (memory.rounds?.awaited && goesOn) {
      memory.rounds.awaited = false;
      return null;
    }
    Object.assign(memory, { asked, rounds: undefined });
    return { applied: false, isSend: true, requestMessagePreview: text };
  },

  extractResponse({ helpers, url, responseText, state }) {
    const memory: Memory = state;
    const before = memory.rounds?.text;
    memory.rounds = undefined;
    const { root, whole } = readBody(helpers, responseText);
    const frames = listAt(root, 0);
    const [code, message] = listAt(root, 1);
    if (typeof code === "number") {
      const ending = code === RESOURCE_EXHAUSTED ? "rate-limited" : "failed";
      return helpers.buildAnswer({ text: "", ending, error: message || `code ${code}` });
    }
    if (url.includes("CreateInteractionStream")) {
      // No end mark is known here but the array's closing bracket.
      const text = frames.flatMap((event) => at(event, 10, 1, 0, 0) ?? []);
      return text.length > 0 ? helpers.buildAnswer({ text, ending: whole ? "finished" : "stopped" }) : null;
    }

    const refusal = frames.map((frame) => listAt(frame, 1)).find(([reason]) => typeof reason === "number");
    if (refusal)
      return helpers.buildAnswer({
        text: "",
        ending: "failed",
        error: refusal[2] || `blocked (${refusal[0]})`,
      });

    const parts = frames.flatMap((frame) => listAt(frame, 0, 0, 0, 0));
    const finish = frames
      .map((frame) => at(frame, 0, 0, 1))
      .findLast((each) => typeof each === "number" && each > 0);
    if (parts.length === 0 && !finish) return null;
    // Index 12 marks a thought.
    const texts = (isThought: boolean): unknown[] =>
      parts.filter((part) => Boolean(at(part, 12)) === isThought).map((part) => at(part, 1));
    const answer = helpers.buildAnswer({
      text: [before, ...texts(false)],
      reasoning: texts(true),
      ending: finish === CONTINUATION ? "pending" : finish ? "finished" : "stopped",
      id: frames.map((frame) => at(frame, 7)).find((id) => typeof id === "string"),
      error: finish && finish !== NORMAL_STOP && finish !== CONTINUATION && `finish code ${finish}`,
    });
    if (answer?.ending === "pending") memory.rounds = { text: answer.responseContentPreview, awaited: true };
    return answer;
  },

  decorateBubbles: ({ helpers, root, protocol }) =>
    helpers.ui.decorateProtocolBubbles({
      root,
      protocol,
      userSelectors: [':is(.chat-turn-container.user, [data-turn-role="User"]) ms-prompt-chunk'],
      assistantSelectors: [
        ':is(.chat-turn-container.model, [data-turn-role="Model"]) ms-prompt-chunk:not(:has(ms-thought-chunk))',
      ],
    }),

  continueConversation: ({ helpers, continuationText }) =>
    helpers.plans.dom({
      composerText: continuationText,
      input: {
        selectors: ["ms-prompt-box textarea", 'textarea[formcontrolname="promptText"]'],
        kind: "textarea",
      },
      // Enter alone adds a line.
      send: { selectors: ["ms-run-button button"], ctrlKey: true },
      attach: {
        mode: "paste",
        // A file shows its count of tokens once the site has read it.
        readySelectors: ["ms-prompt-media:not(ms-chat-turn *) ms-token-status"],
        readyText: "\\d",
      },
    }),
} satisfies Adapter;

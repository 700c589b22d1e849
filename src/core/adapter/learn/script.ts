// Writes a draft as a script. The code is ours; all that came from the site stands in it as a literal.
import { isRecord } from "../../lib/own.ts";
import type { AdapterMeta } from "../contract.ts";
import { readsPage } from "../page-turn.ts";
import { returningLast } from "../prepare.ts";
import type { Draft, LearnedBubbles, LearnedComposer, LearnedTraffic } from "./draft.ts";

const WIDTH = 100;
const KEYS = { Enter: {}, "Ctrl+Enter": { ctrlKey: true }, "Meta+Enter": { metaKey: true } };

function keyLiteral(key: string): string {
  // Only a computed key can be called `__proto__` and still be a mere key.
  if (key === "__proto__") return `["${key}"]`;
  return /^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key);
}

/** Selectors are full of double quotes, and read better within single ones. */
function quoted(text: string): string {
  const json = JSON.stringify(text);
  if (!text.includes('"') || text.includes("'")) return json;
  return `'${json.slice(1, -1).replace(/\\(.)/g, (escaped, character) => (character === '"' ? character : escaped))}'`;
}

/** On one line where that fits. */
function literal(value: unknown, indent: string): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${indent}  `;
  const items = isRecord(value)
    ? fields(value, inner)
    : (value as unknown[]).map((item) => literal(item, inner));
  const line = isRecord(value) ? `{ ${items.join(", ")} }` : `[${items.join(", ")}]`;
  if (!line.includes("\n") && line.length + inner.length + 12 <= WIDTH) return line;
  return isRecord(value) ? `{\n${lines(items, inner)}${indent}}` : `[\n${lines(items, inner)}${indent}]`;
}

function fields(object: object, indent: string): string[] {
  const given = Object.entries(object).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => `${keyLiteral(key)}: ${literal(value, indent)}`);
}

function lines(items: string[], indent: string): string {
  return items.map((item) => `${indent}${item},\n`).join("");
}

function hook(name: string, helper: string, argument: string): string {
  return `${name}: (ctx) =>\n    helpers.${helper}(${argument})`;
}

function bubblesHook({ userSelectors, assistantSelectors }: LearnedBubbles): string {
  const selectors = literal({ userSelectors, assistantSelectors }, "    ");
  return hook("decorateBubbles", "ui.decorateProtocolBubbles", selectors).replace("(ctx)", "()");
}

function composerHook({ input, buttons, key, amends }: LearnedComposer): string {
  if (amends) {
    const send = buttons.length > 0 ? { mode: "click", selectors: buttons } : undefined;
    return `continueConversation(ctx) {
    helpers.plans.prefer(${literal({ input, send }, "    ")});
    return before.continueConversation(ctx);
  }`;
  }
  const plan = (send: object): string =>
    `helpers.plans.dom({ composerText, input, send: ${literal({ ...send, ...KEYS[key] }, "      ")} })`;
  const plans = [...(buttons.length > 0 ? [plan({ selectors: buttons })] : []), plan({ mode: "enter" })];
  return `continueConversation({ continuationText: composerText }) {
    const input = ${literal(input, "    ")};
    return (\n      ${plans.join(" ||\n      ")}\n    );
  }`;
}

function capabilitiesOf({ watch, message, answer }: LearnedTraffic): AdapterMeta["capabilities"] {
  const isPage = readsPage({ watch });
  return {
    requestInjection: message && (message.readOnly ? "dom-prefill" : `${message.format}-body`),
    responseExtraction: answer && (isPage ? "page" : answer.format),
  };
}

/** The hooks that were learned, by name. */
function hooksOf({ ways }: Draft): Record<string, string | undefined> {
  const [[traffic], [bubbles], [composer]] = [ways.traffic, ways.bubbles, ways.composer];
  const placed = (name: string, helper: string, place?: object): string | undefined =>
    place && hook(name, helper, `ctx, ${literal(place, "    ")}`);
  return {
    transformRequest: placed("transformRequest", "injectIntoRequest", traffic?.message),
    extractResponse: placed("extractResponse", "readAnswer", traffic?.answer),
    decorateBubbles: bubbles ? bubblesHook(bubbles) : undefined,
    continueConversation: composer ? composerHook(composer) : undefined,
  };
}

function metaFields({ meta, ways }: Draft): string[] {
  const reasoningSelectors = ways.bubbles[0]?.reasoningSelectors;
  return fields({ watch: ways.traffic[0]?.watch, ...meta, reasoningSelectors }, "    ");
}

function assemble(meta: string[], hooks: string[]): string {
  return `return {\n  meta: {\n${lines(meta, "    ")}  },\n${hooks.map((text) => `\n  ${text},\n`).join("")}};\n`;
}

function learnedScript(draft: Draft): string {
  const [traffic] = draft.ways.traffic;
  const capabilities = {
    ...(traffic && capabilitiesOf(traffic)),
    protocolCards: "helper",
    autoContinuation: "dom-plan",
  };
  const identity = {
    contractVersion: 2,
    adapterName: draft.host,
    adapterVersion: "learned",
    capabilities,
    hosts: [draft.host],
  };
  const hooks = Object.values(hooksOf(draft)).filter((text) => text !== undefined);
  return `// Learned by Chat Plus from one turn. Its docs/learning.md explains each field.
${assemble([...fields(identity, "    "), ...metaFields(draft)], hooks)}`;
}

function repairedScript(draft: Draft, base: string): string {
  const [traffic] = draft.ways.traffic;
  const capabilities = fields((traffic && capabilitiesOf(traffic)) ?? {}, "");
  const changed =
    capabilities.length > 0
      ? [`capabilities: { ...before.meta.capabilities, ${capabilities.join(", ")} }`]
      : [];
  const hooks = Object.entries(hooksOf(draft)).map(
    ([name, text]) => text ?? `${name}: (ctx) => before.${name}(ctx)`,
  );
  return `// Repaired by Chat Plus. What it relearned comes first, and the script as it was follows.
const before = scriptBeforeRepair();

${assemble(["...before.meta", ...changed, ...metaFields(draft)], hooks)}
function scriptBeforeRepair() {
${returningLast(base).trimEnd()}
}
`;
}

/** The draft changes nothing in the script that it repairs. */
export function keepsAll({ base, meta, ways }: Draft): boolean {
  const isEmpty = Object.values(meta).every((value) => value === undefined);
  return base !== null && isEmpty && [ways.traffic, ways.bubbles, ways.composer].every(([first]) => !first);
}

export function writeScript(draft: Draft): string {
  if (draft.base === null) return learnedScript(draft);
  return keepsAll(draft) ? draft.base : repairedScript(draft, draft.base);
}

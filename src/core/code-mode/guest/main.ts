import { isRecord } from "../../lib/own.ts";
import type { GuestInput, GuestReport, GuestRequest, Thrown } from "../messages.ts";
import { watchCoercion } from "./coercion.ts";
import { guestConsole, heldLogs } from "./console.ts";
import { ask, endRequests, evaluate, needsAwait, PIECE_CHARACTERS } from "./host.ts";
import { keepLongIntegers, parseMarked } from "./json.ts";
import { show } from "./show.ts";
import { strictJson } from "./strict-json.ts";
import { makeTexts } from "./texts.ts";
import { makeTools, referenceTo } from "./tools.ts";

const { parse, stringify } = JSON;
const request = (message: GuestRequest): Promise<unknown> => needsAwait(ask(message));

function describeThrown(error: unknown): Thrown {
  if (!(error instanceof Error)) return { name: "Thrown value", message: show(error), stack: "" };
  return { name: String(error.name), message: String(error.message), stack: String(error.stack) };
}

function sendAllButLastPiece(text: string): string {
  let start = 0;
  for (; start + PIECE_CHARACTERS < text.length; start += PIECE_CHARACTERS) {
    void ask({ type: "valuePiece", text: text.slice(start, start + PIECE_CHARACTERS) });
  }
  return text.slice(start);
}

function saveState(): Pick<GuestReport, "state" | "stateProblem"> {
  try {
    const state: unknown = Reflect.get(globalThis, "state");
    return isRecord(state) ? { state: strictJson(state) } : { stateProblem: "it must be an object." };
  } catch (error) {
    return { stateProblem: describeThrown(error).message };
  }
}

async function run(json: string): Promise<string> {
  Reflect.deleteProperty(globalThis, "__run");
  const input: GuestInput = parse(json);
  Object.assign(globalThis, {
    tools: makeTools(input.tools),
    texts: makeTexts(input.sections),
    state: parseMarked(input.state),
  });
  const report: GuestReport = { logs: heldLogs };
  try {
    // The body starts on the first line, so that line numbers are the model's own.
    const block = evaluate("block", `(async function () {${input.body}\n})`) as () => Promise<unknown>;
    const value = await block();
    if (value !== undefined) report.value = sendAllButLastPiece(show(value));
  } catch (error) {
    report.thrown = describeThrown(error);
  }
  endRequests();
  return stringify({ ...report, ...saveState() });
}

keepLongIntegers();
watchCoercion();
Object.assign(globalThis, {
  __run: run,
  console: guestConsole,
  sleep: async (ms: unknown) =>
    void (await ask({ type: "sleep", ms: Math.min(Number(ms) || 0, Number.MAX_VALUE) })),
  toolDocs: {
    describe: (tool: unknown) => request({ type: "describe", ref: referenceTo(tool) }),
    search: (words: unknown = "") => request({ type: "search", words: String(words) }),
  },
  results: { get: (id: unknown) => request({ type: "result", id: String(id) }) },
  resources: {
    list: (server: unknown) => request({ type: "listResources", server: String(server) }),
    read: (server: unknown, uri: unknown) =>
      request({ type: "readResource", server: String(server), uri: String(uri) }),
  },
});

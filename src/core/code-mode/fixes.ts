import { toolPath } from "../instructions/signature.ts";
import type { JsonObject, Manifest } from "../mcp/types.ts";
import { entriesOf } from "./lookup.ts";
import type { Thrown } from "./messages.ts";
import { USE_A_SECTION } from "./prepare/refusal.ts";
import { NO_MODULES, NOT_PYTHON } from "./prepare/syntax-advice.ts";

const ABSENT_GLOBALS: [RegExp, string][] = [
  [/^(?:setTimeout|setInterval|setImmediate|queueMicrotask)$/, "There are no timers. Use await sleep(ms)."],
  [/^(?:require|module|exports|process|fs|path|Deno|Bun)$/, NO_MODULES],
  [
    /^(?:print|True|False|None|len|range|str|int|float|dict|sorted|enumerate|isinstance|open|json|os|re)$/,
    NOT_PYTHON,
  ],
  [
    /^Intl$/,
    "There is no Intl. toLocaleString and localeCompare take a locale and options, such as timeZone.",
  ],
  [/^Buffer$/, "Use TextEncoder, TextDecoder, atob and btoa."],
  [
    /^(?:fetch|XMLHttpRequest|WebSocket|EventSource|window|self|document|navigator|location|localStorage|indexedDB|chrome|browser|crypto|performance)$/,
    "A block has no network, page or browser APIs. Use the tools.",
  ],
];

const BY_NAME = new Map([
  ["TimeLimit", "Look for an endless loop, or split the work over several blocks."],
  ["MemoryLimit", "Hold less at once: fetch smaller parts, and keep only what you need."],
  ["StackLimit", "Look for endless recursion. Past about 300 nested calls, use a loop."],
  ["Deadlock", "Await only tool calls, sleep(ms) and promises that your code resolves."],
  ["SandboxLost", "This is no fault of the code. Run what remains again."],
]);

function fixForVariable(name: string, manifest: Manifest, state: JsonObject, code: string): string {
  if (Object.hasOwn(state, name)) return `Write state.${name}.`;
  if (manifest.some(({ alias }) => alias === name)) return `Write tools.${name}.`;
  const entry = entriesOf(manifest).find(({ tool }) => tool.alias === name);
  if (entry) return `Write ${toolPath(entry.server, entry.tool)}.`;
  const keys = Object.keys(state).slice(0, 20).join(", ") || "nothing";
  const ended = `Variables end with their block. Define it here, and set state.${name} to keep it. state now holds: ${keys}.`;
  const absent = ABSENT_GLOBALS.find(([pattern]) => pattern.test(name))?.[1];
  if (!code.includes(`\${${name}`) && !code.includes(`\${{ ${name}`)) return absent ?? ended;
  // As in ${PORT-80} or ${process.env.HOME}, which belong to the text's own language.
  const inTemplate = `In a template literal, \${ starts JavaScript. ${USE_A_SECTION}`;
  return absent || /^[A-Z]/.test(name) ? inTemplate : `${ended} Or is it part of a text? ${inTemplate}`;
}

/** Advice for errors whose message does not already hold it. */
export function fixFor(
  { name, message }: Thrown,
  manifest: Manifest,
  state: JsonObject,
  code: string,
): string | undefined {
  const variable = name === "ReferenceError" && /^'?(.+?)'? is not defined$/.exec(message)?.[1];
  if (variable) return fixForVariable(variable, manifest, state, code);
  if (message.startsWith("could not load module")) return NO_MODULES;
  if (name === "TypeError" && /bigint/i.test(message) && !message.includes("was not made")) {
    return "A long integer is a BigInt, so that its digits stay exact. Calculate with other BigInts, such as 1n, or round it with Number(x).";
  }
  return BY_NAME.get(name);
}

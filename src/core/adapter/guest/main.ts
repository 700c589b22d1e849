// Runs in QuickJS before an adapter script, which then hands itself to `__install`.
import { isRecord } from "../../lib/own.ts";
import type { Adapter } from "../contract.ts";
import { GuestElement, GuestNode } from "./dom.ts";
import { helpers } from "./helpers.ts";
import * as hooks from "./hooks.ts";
import { currentVisit } from "./visit.ts";

let adapter: Adapter;

function install(script: () => Adapter): void {
  adapter = script();
  if (!isRecord(adapter))
    throw new TypeError("the script must return an object with meta and the four hooks");
  const missing = Object.keys(hooks).filter((name) => typeof adapter[name as keyof Adapter] !== "function");
  if (missing.length > 0) throw new TypeError(`the returned object lacks the function ${missing.join(", ")}`);
}

const silent = (): void => undefined;

Object.defineProperty(globalThis, "document", { get: () => currentVisit().page.root, configurable: true });
Object.assign(globalThis, {
  helpers,
  Node: GuestNode,
  Element: GuestElement,
  HTMLElement: GuestElement,
  console: { log: silent, info: silent, debug: silent, warn: silent, error: silent },
  __install: install,
  __meta: (): string => JSON.stringify(adapter.meta ?? null),
});
for (const [name, hook] of Object.entries(hooks)) {
  const call = async (input: string): Promise<string> =>
    JSON.stringify(await hook(adapter, JSON.parse(input)));
  Object.assign(globalThis, { [`__${name}`]: call });
}

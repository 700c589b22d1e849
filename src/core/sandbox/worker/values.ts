import type { QuickJSContext, QuickJSHandle } from "quickjs-emscripten-core";
import * as z from "zod/mini";
import type { Failure } from "../messages.ts";

/** Evaluated before any script, so that a script which replaces built-ins cannot reach these. */
const HELPERS = `(({ parse, stringify }, String, Error, WeakRef) => ({
  parse,
  stringify,
  makeError: (name, message) => { const error = new Error(message); error.name = name; return error; },
  describe: (error) => "[" + stringify(String(error?.name ?? "Error")) + "," +
    stringify(String(error?.message ?? error)) + "," + stringify(String(error?.stack ?? "")) + "]",
  collect: () => {
    const cycle = () => { const node = { self: null }; return node.self = node; };
    const witness = new WeakRef(cycle());
    for (let count = 0; count < 50000 && witness.deref(); count++) cycle();
  },
}))(JSON, String, Error, WeakRef)`;

const COLLECT_AFTER_CHARACTERS = 2 ** 21;

const descriptionSchema = z.tuple([z.string(), z.string(), z.string()]);

// With the u flag, a surrogate only matches when it has no partner.
const LONE_SURROGATES = /\p{Surrogate}/gu;

export function escapeLoneSurrogates(source: string): string {
  return source.replace(LONE_SURROGATES, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

/**
 * Moves strings and errors across the wall. The bindings pass C strings in UTF-8, which end at a NUL and
 * lose lone surrogates and a leading byte order mark. Only such strings take the slower way, as JSON.
 */
export class Values {
  readonly #context: QuickJSContext;
  readonly #helpers: QuickJSHandle;
  #uncollected = 0;

  constructor(context: QuickJSContext) {
    this.#context = context;
    this.#helpers = context.evalCode(HELPERS, "sandbox", { type: "global" }).unwrap();
  }

  newString(text: string): QuickJSHandle {
    this.#collectIfDue(text.length);
    if (!text.includes("\0") && text.search(LONE_SURROGATES) < 0) return this.#context.newString(text);
    return this.#context.newString(JSON.stringify(text)).consume((json) => this.#help("parse", json));
  }

  readString(handle: QuickJSHandle): string {
    const context = this.#context;
    const text = context.getString(handle);
    const length = context.getProp(handle, "length").consume((value) => context.getNumber(value));
    if (text.length === length && !text.includes("\ufffd")) return text;
    return JSON.parse(this.#help("stringify", handle).consume((json) => context.getString(json)));
  }

  newError({ name, message }: Failure): QuickJSHandle {
    return this.newString(name).consume((guestName) =>
      this.newString(message).consume((guestMessage) => this.#help("makeError", guestName, guestMessage)),
    );
  }

  readError(handle: QuickJSHandle): Failure {
    const result = this.#context.callMethod(this.#helpers, "describe", [handle]);
    const [name, message, stack] = result.error
      ? ["Error", "The script threw a value that cannot be shown.", ""]
      : descriptionSchema.parse(JSON.parse(this.#context.getString(result.value)));
    result.dispose();
    return { ok: false, kind: "error", name, message, stack };
  }

  dispose(): void {
    this.#helpers.dispose();
  }

  /**
   * This build of QuickJS counts allocations but not their size, so it would let a few unreachable cycles that
   * hold large strings fill the memory. It has no call to collect them; making small garbage until it does is the way.
   * A large heap takes more garbage than one attempt makes, and is collected on a later one.
   */
  #collectIfDue(incoming: number): void {
    if (this.#uncollected > COLLECT_AFTER_CHARACTERS) {
      this.#context.callMethod(this.#helpers, "collect").dispose();
      this.#uncollected = 0;
    }
    this.#uncollected += incoming;
  }

  #help(name: string, ...args: QuickJSHandle[]): QuickJSHandle {
    return this.#context.callMethod(this.#helpers, name, args).unwrap();
  }
}

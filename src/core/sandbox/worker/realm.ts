import type {
  QuickJSContext,
  QuickJSDeferredPromise,
  QuickJSHandle,
  QuickJSWASMModule,
  VmCallResult,
  VmFunctionImplementation,
} from "quickjs-emscripten-core";
import { failureOf, neverSettles } from "../failures.ts";
import type { Outcome, Script } from "../messages.ts";
import { localize } from "./localize.ts";
import { escapeLoneSurrogates, Values } from "./values.ts";

/** Any more, and the Worker's own stack overflows first, which breaks the engine. */
const STACK_BYTES = 64 * 1024;
/** An interrupted promise job only rejects a promise, and a chain may go on, so the clock is read between batches. */
const JOBS_PER_BATCH = 64;

export interface RealmOwner {
  isOverdue(): boolean;
  ask(request: number, text: string): void;
}

/** One QuickJS runtime and context. A step gives its call's outcome, or undefined while that waits on the host. */
export class Realm {
  readonly #context: QuickJSContext;
  readonly #values: Values;
  readonly #owner: RealmOwner;
  readonly #requests = new Map<number, QuickJSDeferredPromise>();
  #lastRequest = 0;
  #returned: QuickJSHandle | undefined;

  constructor(engine: QuickJSWASMModule, owner: RealmOwner) {
    const context = engine.newContext();
    this.#context = context;
    this.#owner = owner;
    this.#values = new Values(context);
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => owner.isOverdue());
    this.#define("__host", (request) => this.#ask(request));
    this.#define("__localize", (request) => context.newString(localize(context.getString(request))));
    this.#define("__evaluate", (name, source) =>
      this.#evaluate({ name: context.getString(name), source: this.#values.readString(source) }),
    );
  }

  load(scripts: Script[]): Outcome {
    for (const script of scripts) {
      const result = this.#evaluate(script);
      if (result.error) return this.#thrown(result.error);
      result.value.dispose();
    }
    this.#runJobs();
    return { ok: true, value: "" };
  }

  call(fn: string, argument: string): Outcome | undefined {
    const context = this.#context;
    const result = context.getProp(context.global, fn).consume((target) => {
      if (context.typeof(target) !== "function") return undefined;
      return this.#values
        .newString(argument)
        .consume((text) => context.callFunction(target, context.undefined, text));
    });
    if (!result) return failureOf(new TypeError(`The script defines no function named ${fn}.`));
    if (result.error) {
      const outcome = this.#thrown(result.error);
      this.#runJobs();
      return outcome;
    }
    this.#returned = result.value;
    return this.#advance(result.value);
  }

  awaits(request: number): boolean {
    return this.#requests.has(request);
  }

  reply(request: number, outcome: Outcome): Outcome | undefined {
    const promise = this.#requests.get(request);
    if (!promise || !this.#returned) return undefined;
    this.#requests.delete(request);
    if (outcome.ok) this.#values.newString(outcome.value).consume(promise.resolve);
    else this.#values.newError(outcome).consume(promise.reject);
    promise.dispose();
    return this.#advance(this.#returned);
  }

  /** Requests that are still open are never answered, so no code of this call runs during a later one. */
  endCall(): void {
    for (const promise of this.#requests.values()) promise.dispose();
    this.#requests.clear();
    this.#returned?.dispose();
    this.#returned = undefined;
  }

  dispose(): void {
    this.endCall();
    this.#values.dispose();
    this.#context.dispose();
  }

  #define(name: string, implementation: VmFunctionImplementation<QuickJSHandle>): void {
    const context = this.#context;
    context.newFunction(name, implementation).consume((fn) => context.setProp(context.global, name, fn));
  }

  #evaluate({ name, source }: Script): VmCallResult<QuickJSHandle> {
    return this.#context.evalCode(escapeLoneSurrogates(source), name, { type: "global" });
  }

  #ask(request: QuickJSHandle | undefined): QuickJSHandle {
    if (!request || this.#context.typeof(request) !== "string") throw new TypeError("__host takes a string.");
    const text = this.#values.readString(request);
    const promise = this.#context.newPromise();
    this.#requests.set(++this.#lastRequest, promise);
    this.#owner.ask(this.#lastRequest, text);
    return promise.handle;
  }

  #runJobs(): void {
    const { runtime } = this.#context;
    while (runtime.hasPendingJob() && !this.#owner.isOverdue())
      runtime.executePendingJobs(JOBS_PER_BATCH).dispose();
  }

  #advance(returned: QuickJSHandle): Outcome | undefined {
    this.#runJobs();
    const state = this.#context.getPromiseState(returned);
    if (state.type === "pending") return this.#requests.size > 0 ? undefined : neverSettles();
    if (state.type === "rejected") return this.#thrown(state.error);
    return (state.notAPromise ? returned.dup() : state.value).consume((value): Outcome => {
      const type = this.#context.typeof(value);
      if (type === "string") return { ok: true, value: this.#values.readString(value) };
      return failureOf(new TypeError(`The function must return a string, not ${type}.`));
    });
  }

  #thrown(error: QuickJSHandle): Outcome {
    return error.consume((handle) => this.#values.readError(handle));
  }
}

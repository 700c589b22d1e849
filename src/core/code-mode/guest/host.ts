import type { GuestRequest } from "../messages.ts";
import { parseMarked } from "./json.ts";
import { checkArgument, strictJson } from "./strict-json.ts";

declare const __host: (request: string) => Promise<string>;
declare const __evaluate: (name: string, source: string) => unknown;

const host = __host;
export const evaluate = __evaluate;
for (const name of ["__host", "__evaluate"]) Reflect.deleteProperty(globalThis, name);

/** Leaving the sandbox takes several times a string's size in memory, so a long one leaves in pieces. */
export const PIECE_CHARACTERS = 2 ** 19;

let ended = false;

export function endRequests(): void {
  ended = true;
}

function send(request: GuestRequest): Promise<string> {
  try {
    return ended
      ? new Promise(() => {})
      : host(strictJson(request, request.type === "call" ? checkArgument : undefined));
  } catch (error) {
    return Promise.reject(error);
  }
}

/** The request is copied out at once, so that later changes to its objects do not reach the host. */
export function ask(request: GuestRequest): Promise<unknown> {
  // Made now, while the stack still holds the line of the script that asked.
  const failure = new Error();
  return send(request).then(parseMarked, ({ name, message }: Error) => {
    throw Object.assign(failure, { name, message });
  });
}

const FORGOTTEN_AWAIT: PropertyDescriptorMap = Object.fromEntries(
  ["text", "data", "content", "length", "slice", "split", "map"].map((key) => [
    key,
    {
      get(): never {
        throw new TypeError(`"${key}" was read from a promise. Put await before the call.`);
      },
    },
  ]),
);

/** Reading a result from its promise would otherwise give undefined, with no sign of why. */
export function needsAwait<Value>(promise: Promise<Value>): Promise<Value> {
  return Object.defineProperties(promise, FORGOTTEN_AWAIT);
}

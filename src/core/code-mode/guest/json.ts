import {
  holdsMarkedInteger,
  longIntegerOf,
  markInteger,
  markLongIntegers,
  unmarkLongIntegers,
} from "../../mcp/exact-json.ts";

type Reviver = (this: unknown, key: string, value: unknown) => unknown;

const { parse, stringify } = JSON;

/** For JSON from the host, in which long integers are marked. Here they are BigInts. */
export function parseMarked(json: string, reviver?: Reviver): unknown {
  if (!holdsMarkedInteger(json)) return parse(json, reviver);
  return parse(json, function (this: unknown, key, value: unknown) {
    const digits = longIntegerOf(value);
    const exact = digits ? BigInt(digits) : value;
    return typeof reviver === "function" ? reviver.call(this, key, exact) : exact;
  });
}

export function parseExactly(text: unknown, reviver?: Reviver): unknown {
  const json = String(text);
  // Most texts are not JSON, and fail sooner than they can be searched.
  const mayHold = /^\s*[[{\d-]/.test(json.slice(0, 200)) && /\d{16}/.test(json);
  return mayHold ? parseMarked(markLongIntegers(json), reviver) : parse(json, reviver);
}

/** Lets a script's own JSON.parse and JSON.stringify keep the digits of an id, too. */
export function keepLongIntegers(): void {
  Object.defineProperty(BigInt.prototype, "toJSON", {
    configurable: true,
    writable: true,
    value(this: bigint): number | string {
      return Number.isSafeInteger(Number(this)) ? Number(this) : markInteger(String(this));
    },
  });
  JSON.parse = parseExactly;
  JSON.stringify = (...args: unknown[]): string => {
    const json: string = Reflect.apply(stringify, JSON, args);
    return json && unmarkLongIntegers(json);
  };
}

declare const __localize: (request: string) => string;

const localize = __localize;
const { stringify } = JSON;

/** QuickJS ignores the locale and the options, and so would give a wrong time for a time zone. */
function delegate(prototype: object, method: string, kind: string, operands = 0): void {
  const native: () => unknown = Reflect.get(prototype, method);
  Object.defineProperty(prototype, method, {
    configurable: true,
    writable: true,
    value(this: object, ...args: unknown[]): unknown {
      // A sort compares often, and without a locale the engine's order will do.
      if (operands > 0 && args.length <= operands) return Reflect.apply(native, this, args);
      const values = [this.valueOf(), ...args.slice(0, operands)].map(String);
      const [locales, options] = args.slice(operands);
      const answer = localize(stringify({ kind, method, values, locales, options }));
      return operands > 0 ? Number(answer) : answer;
    },
  });
}

for (const part of ["", "Date", "Time"]) delegate(Date.prototype, `toLocale${part}String`, "date");
delegate(Number.prototype, "toLocaleString", "number");
delegate(BigInt.prototype, "toLocaleString", "bigint");
delegate(String.prototype, "localeCompare", "text", 1);

export {};

declare const __evaluate: (name: string, source: string) => unknown;

const evaluate = __evaluate;

/** A polyfill is only compiled when one of its globals is first read. Its script assigns them all. */
function addLazily(names: string[], source: string): void {
  const settle = (name: string, value: unknown): void => {
    Object.defineProperty(globalThis, name, { value, writable: true });
  };
  for (const name of names) {
    Object.defineProperty(globalThis, name, {
      configurable: true,
      set: (value) => settle(name, value),
      get(): unknown {
        for (const sibling of names) settle(sibling, undefined);
        evaluate("polyfill", source);
        return Reflect.get(globalThis, name);
      },
    });
  }
}

Object.assign(globalThis, { __addLazily: addLazily });

export {};

/** For our own part in a page's call. A page can replace any global that we use, and its call must go on all the same. */
export function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** Wraps a method in a Proxy, which keeps the name and length that a page may rely on. Only the browser's errors pass. */
export function wrapMethod<Owner extends object, Args extends unknown[]>(
  prototype: Owner,
  name: keyof Owner,
  wrapper: (self: Owner, args: Args, native: (...args: Args) => void) => void,
): void {
  const method = prototype[name] as (...args: Args) => void;
  const wrapped = new Proxy(method, {
    apply(_, self: Owner, args: Args): void {
      let calls = 0;
      let inNative = false;
      try {
        wrapper(self, args, (...given) => {
          calls++;
          inNative = true;
          Reflect.apply(method, self, given);
          inNative = false;
        });
      } catch (error) {
        if (inNative || error instanceof DOMException) throw error;
        if (calls === 0) Reflect.apply(method, self, args);
      }
    },
  });
  Reflect.set(prototype, name, wrapped);
}

/** Calls `created` for each new instance. Subclasses, constants and `instanceof` work as before. */
export function wrapConstructor<Name extends "WebSocket" | "EventSource">(
  name: Name,
  created: (instance: InstanceType<(typeof globalThis)[Name]>) => void,
): void {
  const native = globalThis[name];
  const wrapped = new Proxy(native, {
    construct(target, args, newTarget): object {
      const instance = Reflect.construct(target, args, newTarget);
      attempt(() => created(instance));
      return instance;
    },
  });
  Reflect.set(globalThis, name, wrapped);
  native.prototype.constructor = wrapped;
}

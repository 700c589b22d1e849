/** Wraps a method in a Proxy, which keeps the name and length that a page may rely on. */
export function wrapMethod<Owner extends object, Args extends unknown[]>(
  prototype: Owner,
  name: keyof Owner,
  wrapper: (self: Owner, args: Args, native: (...args: Args) => void) => void,
): void {
  const method = prototype[name] as (...args: Args) => void;
  const wrapped = new Proxy(method, {
    apply: (_, self: Owner, args: Args) =>
      wrapper(self, args, (...given) => Reflect.apply(method, self, given)),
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
      created(instance);
      return instance;
    },
  });
  Reflect.set(globalThis, name, wrapped);
  native.prototype.constructor = wrapped;
}

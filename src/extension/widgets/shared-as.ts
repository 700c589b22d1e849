/** An extension's scripts in one page share a global object, which the page cannot see. */
const scope = globalThis as { chatPlus?: Map<string, unknown> };

/** One object for the runtime and every on-demand script. Whichever asks first supplies it. */
export function sharedAs<Value extends object>(name: string, first: Value): Value {
  const all =
    Object.hasOwn(scope, "chatPlus") && scope.chatPlus ? scope.chatPlus : new Map<string, unknown>();
  scope.chatPlus = all;
  if (!all.has(name)) all.set(name, first);
  return all.get(name) as Value;
}

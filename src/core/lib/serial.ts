export type Serial = <Value>(task: () => Promise<Value>) => Promise<Value>;

/** Runs tasks one at a time, in order. A task that fails does not hold up the next. */
export function serial(): Serial {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
}

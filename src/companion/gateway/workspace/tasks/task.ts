/** Imports a package that is installed with the gateway. */
export type Load = <Module>(name: string) => Promise<Module>;

/** Called once by a task's script, which `runTask` then runs. */
export function defineTask<Input, Output>(task: (input: Input, load: Load) => Promise<Output>): void {
  Object.assign(globalThis, { task });
}

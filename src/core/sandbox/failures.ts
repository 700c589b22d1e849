import type { Failure } from "./messages.ts";

function failure(kind: Failure["kind"], name: string, message: string): Failure {
  return { ok: false, kind, name, message, stack: "" };
}

export function failureOf(error: unknown): Failure {
  return error instanceof Error
    ? failure("error", error.name, error.message)
    : failure("error", "Error", String(error));
}

export function outOfTime(computeMs: number): Failure {
  return failure("time", "TimeLimit", `The script passed the limit of ${computeMs / 1000} s of computing.`);
}

export function outOfMemory(memoryMb: number): Failure {
  return failure("memory", "MemoryLimit", `The script passed the memory limit of ${memoryMb} MB.`);
}

export function outOfStack(): Failure {
  return failure("stack", "StackLimit", "The script passed the stack limit: calls or data nest too deeply.");
}

export function neverSettles(): Failure {
  return failure("error", "Deadlock", "The script waits for a promise that nothing can ever settle.");
}

export function stopped(): Failure {
  return failure("stopped", "Stopped", "The script was stopped.");
}

export function lost(reason: string): Failure {
  return failure("lost", "SandboxLost", `The sandbox was lost: ${reason}`);
}

/** QuickJS reports some limits as ordinary errors. This gives them the limit's name, and keeps where they struck. */
export function nameLimit(thrown: Failure, memoryMb: number): Failure {
  const { name, message, stack } = thrown;
  if (message === "stack overflow") return { ...outOfStack(), stack };
  const tooLarge = name === "InternalError" && /^(out of memory|string too long)/.test(message);
  return tooLarge ? { ...outOfMemory(memoryMb), stack } : thrown;
}

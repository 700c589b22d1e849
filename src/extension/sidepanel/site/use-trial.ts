import { useEffect, useState } from "react";
import { type Finding, failureOf } from "../../../core/adapter/check/findings.ts";

const PAUSE_MS = 400;

export interface Tried<Value> {
  script: string;
  value?: Value;
  failure?: Finding;
}

/** The latest outcome. It is about an earlier script until typing has paused and the sandbox has answered. */
export function useTrial<Value>(
  script: string,
  run: (script: string) => Promise<Value>,
): Tried<Value> | null {
  const [tried, setTried] = useState<Tried<Value> | null>(null);
  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(async () => {
      const outcome = await run(script).then(
        (value) => ({ value }),
        (error: unknown) => ({ failure: failureOf(error) }),
      );
      if (wanted) setTried({ script, ...outcome });
    }, PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [script, run]);
  return tried;
}

import { useState } from "react";
import { type Notice, noticeOf } from "../../core/i18n/notice.ts";

export interface Action {
  /** Calls `work` at once, so that a permission prompt in it still counts as part of the click. */
  run(work: () => unknown): Promise<void>;
  busy: boolean;
  error: Notice | null;
}

/** The progress and failure of something that the user started, to show beside its control. */
export function useAction(): Action {
  const [running, setRunning] = useState(0);
  const [error, setError] = useState<Notice | null>(null);

  async function run(work: () => unknown): Promise<void> {
    setRunning((count) => count + 1);
    setError(null);
    try {
      await work();
    } catch (cause) {
      setError(noticeOf(cause));
    } finally {
      setRunning((count) => count - 1);
    }
  }

  return { run, busy: running > 0, error };
}

import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface Closable {
  close(): unknown;
}

/** Takes a resource as it starts, and gives it back once it has. */
export type Keep = <Resource extends Closable>(starting: Promise<Resource>) => Promise<Resource>;

/** Runs `work`, then closes what it kept, newest first, also when it fails or a signal ends it. */
export async function withResources(work: (keep: Keep) => Promise<void>): Promise<void> {
  const kept: Promise<Closable>[] = [];
  let isOver = false;
  const keep: Keep = async (starting) => {
    kept.push(starting);
    const resource = await starting;
    if (isOver) throw new Error("Stopped.");
    return resource;
  };
  const signalled = new Promise<void>((resolve) => {
    for (const signal of SIGNALS) {
      // Not `once`: npm passes on a Ctrl+C that the terminal has already sent to us.
      process.on(signal, () => {
        process.exitCode = 128 + constants.signals[signal];
        resolve();
      });
    }
  });
  try {
    await Promise.race([work(keep), signalled]);
  } finally {
    isOver = true;
    for (let last = kept.pop(); last; last = kept.pop()) {
      // One that failed to start has been reported, and one that fails to close must not hold up the others.
      await last.then((resource) => resource.close()).catch(() => {});
    }
  }
}

import { isAlive } from "./processes.ts";

const CHECK_MS = 500;
/** For the host that started the gateway to call. */
const FIRST_CALL_MS = 30_000;
/** For a caller whose process is unknown to call again, as after a reload of the extension. */
const CALL_AGAIN_MS = 3000;

/**
 * The gateway is needed while a line is open, or a browser that had one is running: browsers end the host
 * whenever they stop the extension's background, and the servers must keep their state through that.
 */
export class Lifetime {
  readonly over: Promise<void>;
  readonly end: () => void;
  private readonly browsers = new Set<number>();
  private lines = 0;
  private neededUntil = performance.now() + FIRST_CALL_MS;

  constructor() {
    let end = (): void => {};
    const timer = setInterval(() => this.isNeeded() || end(), CHECK_MS);
    this.over = new Promise<void>((resolve) => {
      end = resolve;
    }).finally(() => clearInterval(timer));
    this.end = end;
  }

  /** Gives the function to call when the line has closed. */
  hold(browserPid: number | undefined): () => void {
    this.lines++;
    if (browserPid) this.browsers.add(browserPid);
    return () => {
      this.lines--;
      this.neededUntil = browserPid ? 0 : performance.now() + CALL_AGAIN_MS;
    };
  }

  private isNeeded(): boolean {
    for (const pid of this.browsers) if (!isAlive(pid)) this.browsers.delete(pid);
    return this.lines > 0 || this.browsers.size > 0 || performance.now() < this.neededUntil;
  }
}

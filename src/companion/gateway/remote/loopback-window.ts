import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { translate } from "../../../core/i18n/catalogues.ts";
import type { Notice } from "../../../core/i18n/notice.ts";
import type { Identity } from "../../../core/mcp/oauth/sign-in.ts";
import { RELAY_REDIRECT_URL, withOutcome } from "../../../core/mcp/relayed.ts";

const WAIT_MINUTES = 10;

function say(response: ServerResponse, status: number, text: string): void {
  response
    .writeHead(status, { "content-type": "text/plain; charset=utf-8", "x-content-type-options": "nosniff" })
    .end(text);
}

function redirect(response: ServerResponse, location: string): void {
  response.writeHead(302, { location, "referrer-policy": "no-referrer" }).end();
}

/**
 * One sign-in in the user's browser, which comes back to a port of its own (RFC 8252). The gateway's port
 * may change, and a client that the user has registered needs a redirect URL that does not.
 */
export class LoopbackWindow implements Identity {
  /** There is one port, so a new sign-in ends one that was left open. */
  private static latest?: LoopbackWindow;

  redirectUrl = RELAY_REDIRECT_URL;
  private readonly http = createServer((request, response) => void this.serve(request, response));
  private readonly startPath = `/start/${randomUUID()}`;
  private readonly timer = setTimeout(() => this.close(), WAIT_MINUTES * 60_000).unref();
  private waiting?: { url: URL; resolve(redirected: string): void; reject(error: Error): void };
  private onLaunch?: () => void;
  private outcome?: Promise<Notice | undefined>;
  private closed = false;

  private constructor(private readonly returnUrl: string | undefined) {}

  /** Undefined if the usual port is needed and another program has it. */
  static async open(
    returnUrl: string | undefined,
    needsUsualPort: boolean,
  ): Promise<LoopbackWindow | undefined> {
    await LoopbackWindow.latest?.close();
    const window = new LoopbackWindow(returnUrl);
    LoopbackWindow.latest = window;
    const address = new URL(RELAY_REDIRECT_URL);
    for (const port of [Number(address.port), ...(needsUsualPort ? [] : [0])]) {
      const [listening] = await Promise.allSettled([
        once(window.http.listen(port, address.hostname), "listening"),
      ]);
      if (listening.status === "rejected") continue;
      address.port = String((window.http.address() as AddressInfo).port);
      window.redirectUrl = address.href;
      return window;
    }
    return undefined;
  }

  /** Gives the page to open, or else why `signIn` failed before it had one. */
  async begin(signIn: () => Promise<Notice | undefined>): Promise<{ url: string } | { cause?: Notice }> {
    const launched = new Promise<{ url: string }>((resolve) => {
      this.onLaunch = (): void => resolve({ url: new URL(this.startPath, this.redirectUrl).href });
    });
    this.outcome = signIn();
    const first = await Promise.race([launched, this.outcome.then((cause) => ({ cause }))]);
    if (!("url" in first)) await this.close();
    return first;
  }

  launch(url: string): Promise<string> {
    return new Promise((resolve, reject) => {
      if (this.closed) return reject(new Error("another sign-in began"));
      this.waiting = { url: new URL(url), resolve, reject };
      this.onLaunch?.();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    this.waiting?.reject(new Error("it was not finished"));
    this.http.close().closeAllConnections();
    await this.outcome;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { waiting, redirectUrl, returnUrl } = this;
    const url = URL.canParse(request.url ?? "", redirectUrl)
      ? new URL(request.url ?? "", redirectUrl)
      : undefined;
    if (waiting && url?.pathname === this.startPath) return redirect(response, waiting.url.href);
    // Any web page can send a request here, and must not be able to end the sign-in.
    if (!waiting || !url || url.searchParams.get("state") !== waiting.url.searchParams.get("state")) {
      return say(
        response,
        400,
        "This is not the sign-in that Chat Plus is waiting for. Sign in again under Tools.",
      );
    }
    waiting.resolve(url.href);
    const cause = await this.outcome;
    response.once("close", () => void this.close());
    if (returnUrl) redirect(response, withOutcome(returnUrl, cause));
    else
      say(
        response,
        cause ? 400 : 200,
        cause ? translate(cause) : "You are signed in. You can close this page.",
      );
  }
}

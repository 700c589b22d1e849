import { afterAll, beforeAll, beforeEach } from "vitest";
import type { BrowserKind } from "../../../src/companion/cli/browser/find.ts";
import { buildBackup, type SessionOptions, useSession } from "../browser.ts";
import { type CounterServer, startCounterServer } from "../counter-server.ts";
import { openPlainChat } from "./open.ts";
import { type PlainAnswer, plainAdapter } from "./site.ts";

export { calling } from "../counter-server.ts";
export { block } from "../scripted-model.ts";
export { gate, INJECTED } from "./open.ts";
export { plainAdapter } from "./site.ts";

/** For a `describe`: a browser with the plain adapter on 127.0.0.1, and a server whose count starts afresh in each test. */
export function usePlainChats(kind: BrowserKind, options?: SessionOptions) {
  const session = useSession(kind, options);
  const counter = {} as CounterServer;
  const install = (host: string, script: string) =>
    session.importBackup(
      buildBackup({
        sites: { [host]: { script } },
        servers: [{ name: "counter", url: counter.url }],
        delaySeconds: 0,
      }),
    );

  beforeAll(async () => {
    Object.assign(counter, await startCounterServer());
    await install("127.0.0.1", plainAdapter);
  });
  beforeEach(() => {
    counter.calls.length = 0;
  });
  afterAll(() => counter.stop?.());

  return {
    session,
    counter,
    open: (habits: string, answers?: PlainAnswer[]) => openPlainChat(session, habits, answers),
    /** With another script, on `localhost`. */
    async openWith(script: string, habits: string, answers?: PlainAnswer[]) {
      await install("localhost", script);
      return openPlainChat(session, habits, answers, { host: "localhost" });
    },
  };
}

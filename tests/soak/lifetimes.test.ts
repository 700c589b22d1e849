import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, vi } from "vitest";
import { backgroundTarget, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS, buildBackup, startSession } from "../support/browser.ts";
import { startCounterServer } from "../support/counter-server.ts";
import { openPlainChat } from "../support/plain-site/open.ts";
import type { PlainAnswer } from "../support/plain-site/site.ts";
import { block, calling, plainAdapter } from "../support/plain-site/use.ts";

const MINUTE = 60_000;

// Each has a browser of its own, since one row's work would keep another's background awake.
describe.concurrent.each(BROWSERS)("with no debugger on the background of %s", (kind) => {
  async function start(answers: PlainAnswer[], onFinished: (cleanUp: () => unknown) => void) {
    const [session, counter] = await Promise.all([startSession(kind, UNDEBUGGED), startCounterServer()]);
    onFinished(() => Promise.all([session.close(), counter.stop()]));
    const servers = [{ name: "counter", url: counter.url }];
    await session.importBackup(
      buildBackup({ sites: { "127.0.0.1": { script: plainAdapter } }, servers, delaySeconds: 0 }),
    );
    const chat = await openPlainChat(session, "", answers, { onFinished });
    await chat.send("Hello");
    const expectAsleep = async () =>
      kind === "chrome" && expect(await backgroundTarget(session)).toBeUndefined();
    return { session, chat, counter, expectAsleep };
  }

  it("a call that is silent for six minutes returns", async ({ onTestFinished }) => {
    const { chat, counter } = await start([block(`return ${calling("wait", "slow")}`)], onTestFinished);
    await sleep(6 * MINUTE + 10_000);
    counter.release("slow");
    expect((await chat.settled(2))[1]).toMatch(/ok\ncounted slow/);
    expect(counter.calls).toEqual(["slow"]);
  });

  it.runIf(kind === "chrome").for([10, 50])(
    "a result arrives in a tab that was frozen for %i s during its call",
    async (seconds, { onTestFinished }) => {
      const { chat, counter } = await start([block(`return ${calling("wait", "a")}`)], onTestFinished);
      await vi.waitUntil(() => counter.calls.length > 0, MINUTE);
      const client = await chat.page.createCDPSession();
      await client.send("Page.setWebLifecycleState", { state: "frozen" });
      counter.release("a");
      await sleep(seconds * 1000);
      await client.send("Page.setWebLifecycleState", { state: "active" });
      expect((await chat.settled(2))[1]).toMatch(/ok\ncounted a/);
      expect(counter.calls).toEqual(["a"]);
    },
  );

  it("a stream that is silent for a minute still runs, and after ten idle minutes the next call works", async ({
    onTestFinished,
  }) => {
    const answer = block(`return ${calling("count", "late")}`);
    const pausing: PlainAnswer = async (stream) => {
      await stream.say(answer.slice(0, 40));
      await sleep(MINUTE + 10_000);
      await stream.say(answer.slice(40));
      stream.end();
    };
    const { session, chat, counter, expectAsleep } = await start(
      [pausing, "Done.", block(calling("count", "after"))],
      onTestFinished,
    );
    await sleep(MINUTE);
    // It is kept ready for as long as an answer is awaited.
    if (kind === "chrome") expect(await backgroundTarget(session)).toBeDefined();
    await chat.settled(2);
    await sleep(10 * MINUTE);
    await expectAsleep();
    await chat.send("Again");
    await chat.settled(4);
    expect(counter.calls).toEqual(["late", "after"]);
  });
});

import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stopBackground, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS, buildBackup, useSession } from "../support/browser.ts";
import { startCounterServer } from "../support/counter-server.ts";
import { heapOf, storedBy } from "../support/memory.ts";
import { openPlainChat, type PlainChat } from "../support/plain-site/open.ts";
import type { AnswerStream } from "../support/plain-site/site.ts";
import { block, calling, INJECTED, plainAdapter } from "../support/plain-site/use.ts";

const TABS = 10;
const STEPS = 1000;
const SEED = Number(process.env.CHAT_PLUS_SEED ?? 1);
const STALL_MS = 90_000;
const FAULTS = [
  "stop the background",
  "restart the server",
  "cut a stream",
  "reload a tab",
  "reload as a message leaves",
] as const;

/** One tab's model and user. A step is one block, with a name that says whose it is. */
class Tab {
  chat!: PlainChat;
  /** How each step ended for the user. */
  readonly steps = new Map<string, "open" | "delivered" | "reported" | "cut">();
  readonly strays: string[] = [];
  /** What happened, for the message of a failure. */
  readonly history: string[] = [];
  /** Results that the user sent again, after the pill had said that the site might not have them. */
  resent = 0;
  cutNext = false;
  reloadNext = false;
  dropNext = false;
  lastStepAt = Date.now();
  #current = "";
  #askedAgain = false;

  constructor(
    readonly name: string,
    readonly calls: string[],
    readonly onStep: () => void,
  ) {}

  readonly answer = async (stream: AnswerStream, prompt: string) => {
    if (this.dropNext) {
      this.history.push("dropped a message");
      return Object.assign(this, { dropNext: false, reloadNext: true });
    }
    this.history.push(
      `got ${prompt
        .replace(INJECTED, "")
        .replace(/\[CHAT_PLUS\w+\]|\s+/g, " ")
        .slice(0, 90)}`,
    );
    for (const [, step] of prompt.matchAll(/counted (\S+)/g)) {
      const again = this.steps.get(step!) === "delivered";
      if (again) this.resent++;
      if (!step!.startsWith(`${this.name}-`) || (again && !this.#askedAgain))
        this.strays.push(`${step}, after: ${this.history.slice(-6).join(" | ")}`);
      this.steps.set(step!, "delivered");
    }
    this.#askedAgain = false;
    if (prompt.includes("Code Mode result: error")) this.#close("reported");
    this.lastStepAt = Date.now();
    if (this.steps.size >= STEPS / TABS) return stream.say("All done.").then(stream.end);

    this.#current = `${this.name}-${this.steps.size}`;
    this.steps.set(this.#current, "open");
    const cut = this.cutNext;
    this.cutNext = false;
    this.history.push(`wrote ${this.#current}${cut ? ", cut" : ""}`);
    this.onStep();
    await stream.say(block(`await sleep(30); return ${calling("count", this.#current)}`));
    if (!cut) return stream.end();
    this.#close("cut");
    await sleep(100);
    stream.response.socket?.resetAndDestroy();
  };

  /** Does what the pill says, as a user would. A loop that stands still with nothing said fails the test. */
  async attend() {
    const { page } = this.chat;
    await this.#say("Start");
    for (;;) {
      await sleep(250);
      if (this.reloadNext) await this.#reload();
      const { phase, text = "" } = (await this.chat.pill()) ?? {};
      const done = await page.evaluate(
        () => document.querySelector("#messages > :last-child")?.textContent === "All done.",
      );
      if (phase === "idle" && done) return;
      if (phase === "held") {
        this.history.push(`pill: ${text}`);
        this.#askedAgain ||= /did not answer the result|seen to leave/.test(text);
        await this.#press("send-result");
      } else if (phase === "idle" && /broke off/.test(text)) await this.#say("Go on");
      if (Date.now() - this.lastStepAt > STALL_MS) expect.fail(await this.#stall(text));
    }
  }

  /** Each step that is still open, with what happened around it. */
  lost() {
    const open = [...this.steps.keys()].filter((step) => this.steps.get(step) === "open");
    return open.map((step) => {
      const at = this.history.indexOf(`wrote ${step}`);
      return {
        step,
        called: this.calls.includes(step),
        history: this.history.slice(Math.max(0, at - 3), at + 9),
      };
    });
  }

  async #stall(pill: string) {
    const card = await this.chat.page.$$eval("chat-plus-card", (all) => all.at(-1)?.shadowRoot?.textContent);
    const called = this.calls.includes(this.#current);
    return `${this.name} stands still at ${this.#current}: ${JSON.stringify({ pill, card: card?.slice(-300), called, history: this.history.slice(-6) })}`;
  }

  async #reload() {
    this.reloadNext = false;
    this.history.push("reload");
    await this.chat.page.reload();
    await this.chat.waitForPill({});
    await sleep(2000);
    // The reload may have cut the answer itself, which the user sees on the site.
    if (!this.calls.includes(this.#current)) this.#close("cut");
    if ((await this.chat.pill())?.phase === "idle") await this.#say("Go on");
  }

  #close(outcome: "reported" | "cut") {
    if (this.steps.get(this.#current) === "open") this.steps.set(this.#current, outcome);
  }

  #say(text: string) {
    return this.chat.page.$eval(
      "#prompt",
      (field: any, text) => {
        field.value = text;
        field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
      },
      text,
    );
  }

  /** A real click, which Chromium also delivers to a hidden tab. */
  async #press(testId: string) {
    const box = await (await this.chat.page.$(`chat-plus-pill >>> [data-testid="${testId}"]`))?.boundingBox();
    if (box) await this.chat.page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
  }
}

describe.runIf(BROWSERS.includes("chrome"))(
  `${TABS} tabs and ${STEPS} steps under faults, with seed ${SEED}`,
  () => {
    const session = useSession("chrome", UNDEBUGGED);

    it("repeat no call, cross no tabs, lose no step, and level off", async ({ onTestFinished }) => {
      const calls: string[] = [];
      let counter = await startCounterServer(0, calls);
      onTestFinished(() => counter.stop());
      const servers = [{ name: "counter", url: counter.url }];
      await session.importBackup(
        buildBackup({ sites: { "127.0.0.1": { script: plainAdapter } }, servers, delaySeconds: 0 }),
      );

      const fault = fc.record({
        kind: fc.constantFrom(...FAULTS),
        step: fc.nat(STEPS - 50),
        tab: fc.nat(TABS - 1),
        afterMs: fc.nat(300),
      });
      const plan = fc.sample(fc.noBias(fault), { seed: SEED, numRuns: 60 });
      const actions: Record<(typeof FAULTS)[number], (tab: Tab) => unknown> = {
        "stop the background": () => stopBackground(session),
        async "restart the server"() {
          await counter.stop();
          await sleep(300);
          counter = await startCounterServer(counter.port, calls);
        },
        "cut a stream": (tab) => Object.assign(tab, { cutNext: true }),
        "reload a tab": (tab) => Object.assign(tab, { reloadNext: true }),
        "reload as a message leaves": (tab) => Object.assign(tab, { dropNext: true }),
      };

      const samples: { step: number; storedCharacters: number; heapMb: number }[] = [];
      async function sample(step: number) {
        const panel = await session.openPanel("/settings");
        const heaps = await Promise.all(tabs.map(({ chat }) => heapOf(chat.page).catch(() => 0)));
        samples.push({
          step,
          storedCharacters: (await storedBy(panel)).characters,
          heapMb: Math.max(...heaps),
        });
        await panel.close();
      }

      let steps = 0;
      let faults: Promise<unknown> = Promise.resolve();
      function onStep() {
        const now = ++steps;
        for (const { kind, tab, afterMs } of plan.filter(({ step }) => step === now)) {
          faults = faults.then(() => sleep(afterMs)).then(() => actions[kind](tabs[tab]!));
        }
        if (now % 250 === 0) faults = faults.then(() => sample(now));
      }
      const tabs = Array.from({ length: TABS }, (_, index) => new Tab(`tab${index}`, calls, onStep));
      for (const tab of tabs)
        tab.chat = await openPlainChat(session, "ids=1&keep=20", [], { otherwise: tab.answer });
      for (const tab of tabs) tab.lastStepAt = Date.now();
      await Promise.all(tabs.map((tab) => tab.attend()));
      await faults;

      const outcomes = tabs.flatMap((tab) => [...tab.steps]);
      const named = (outcome: string) =>
        outcomes.filter(([, other]) => other === outcome).map(([step]) => step);
      const totals = Object.fromEntries(
        ["delivered", "reported", "cut", "open"].map((outcome) => [outcome, named(outcome).length]),
      );
      const resent = tabs.reduce((sum, tab) => sum + tab.resent, 0);
      console.log({ faults: plan.length, calls: calls.length, ...totals, resent, samples });

      expect(outcomes).toHaveLength(STEPS);
      expect(
        calls.filter((step, index) => calls.indexOf(step) !== index),
        "repeated calls",
      ).toEqual([]);
      expect(
        tabs.flatMap(({ strays }) => strays),
        "results in the wrong tab, or twice unasked",
      ).toEqual([]);
      expect(
        tabs.flatMap((tab) => tab.lost()),
        "steps neither delivered nor reported",
      ).toEqual([]);
      expect(
        named("cut").filter((step) => calls.includes(step)),
        "calls for an answer that was cut",
      ).toEqual([]);
      const [, half, , end] = samples;
      expect(end!.storedCharacters / half!.storedCharacters).toBeLessThan(1.2);
      expect(end!.heapMb / half!.heapMb).toBeLessThan(1.3);
    });
  },
);

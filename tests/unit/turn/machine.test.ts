import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { advance } from "../../../src/core/turn/machine.ts";
import {
  initialTurn,
  ridesAlong,
  type TurnEffect,
  type TurnEvent,
  type TurnOptions,
} from "../../../src/core/turn/state.ts";

function turn(options: Partial<TurnOptions> = {}) {
  let sends = 0;
  const tab = {
    state: initialTurn("a"),
    effects: [] as TurnEffect[],
    on(event: TurnEvent) {
      const { state, effects } = advance(tab.state, event, {
        autoSend: true,
        delaySeconds: 0,
        stepLimit: 25,
        ...options,
      });
      tab.state = state;
      tab.effects.push(...effects);
      return effects;
    },
    send: (resultId: string | null = null, byUser = resultId === null) =>
      tab.on({ type: "sent", sendId: `s${++sends}`, byUser, resultId }),
    answer: (blocks = ["go()"], more: object = {}) =>
      tab.on({
        type: "answered",
        sendId: `s${sends}`,
        answerId: null,
        ending: "finished",
        detail: "",
        blocks,
        ...more,
      }),
    finish: (failure: string | null = null) =>
      tab.on({
        type: "run-finished",
        jobId: tab.state.jobs[0]?.id ?? "",
        text: "result",
        failure,
        hold: null,
      }),
    /** One whole step, begun by the last result if there is one. */
    step(failure: string | null = null) {
      tab.send(tab.state.delivery?.resultId);
      tab.answer();
      return tab.finish(failure);
    },
    holds: () => tab.state.results.map(({ hold }) => hold),
    runs: () => tab.effects.flatMap((effect) => (effect.type === "run" ? effect.job.id : [])),
  };
  return tab;
}

describe("a turn", () => {
  it.each([
    [{}, "sending"],
    [{ delaySeconds: 3 }, "countdown"],
    [{ autoSend: false }, "filling"],
  ])("with %j delivers by %s", (options, stage) => {
    expect(turn(options).step()).toMatchObject([{ type: "deliver", stage, result: { text: "result" } }]);
  });

  it("runs nothing for an answer to no send", () => {
    expect(turn().answer()).toEqual([]);
  });

  it("runs the same code again in a later answer, but not the same answer again", () => {
    const tab = turn();
    for (const answerId of ["one", "two", "two"]) {
      tab.send();
      tab.answer(["go()"], { answerId });
      tab.finish();
    }
    expect(tab.runs()).toEqual(["s1", "s2"]);
  });

  it.each(["stopped", "rate-limited", "failed", "two-candidates", "incomplete"])(
    "pauses on an answer that is %s",
    (ending) => {
      const tab = turn();
      tab.send();
      expect(tab.answer(["go()"], { ending })).toEqual([]);
      expect(tab.state.pause?.reason).toBe(ending);
    },
  );

  it("keeps a result that the site refused", () => {
    const tab = turn();
    tab.step();
    tab.send("s1");
    tab.answer([], { ending: "rate-limited" });
    expect(tab.holds()).toEqual(["refused"]);
  });

  it.each([
    ["the site responds", ["arrives"], false],
    ["the site answers", [{}], false],
    ["nothing comes back", [], true],
    ["the request fails", [{ ending: "failed" }], true],
    ["the site responds with an error", ["arrives", { ending: "failed", detail: "HTTP 502" }], true],
    ["the site responds with its rate limit", ["arrives", { ending: "rate-limited" }], true],
    ["the answer breaks off", ["arrives", { ending: "failed" }], false],
  ])("when %s, keeps the result that left for a reload or lets it go", (_, events, kept) => {
    const tab = turn();
    tab.step();
    tab.send("s1");
    for (const event of events) {
      if (typeof event === "string") tab.on({ type: "arrived", sendId: "s2" });
      else tab.answer([], event);
    }
    expect(tab.effects.findLast(({ type }) => type.endsWith("settle"))?.type !== "settle").toBe(kept);
  });

  it("does not take over a result that it has under way", () => {
    const tab = turn();
    tab.step();
    tab.send("s1");
    tab.on({ type: "restored", results: [{ id: "s1", conversation: "a", text: "result" }] });
    expect(tab.holds()).toEqual([]);
  });

  it("asks at the 25th step, and counts afresh after Continue", () => {
    const tab = turn();
    for (let step = 1; step < 25; step++) expect(tab.step()).toMatchObject([{ type: "deliver" }]);
    expect(tab.step()).toEqual([]);
    expect(tab.holds()).toEqual(["step-limit"]);
    tab.on({ type: "send-requested", resultId: "s25" });
    expect(tab.step()).toMatchObject([{ type: "deliver" }]);
  });

  it("asks after the same failure three times in a row", () => {
    const tab = turn();
    for (const failure of ["x", "x", "y", "y"])
      expect(tab.step(failure)).toMatchObject([{ type: "deliver" }]);
    tab.step("y");
    expect(tab.holds()).toEqual(["same-failure"]);
  });

  it("keeps one loop when the user sends during a run", () => {
    const tab = turn();
    tab.send();
    tab.answer();
    tab.send();
    expect(tab.answer()).toEqual([]);
    expect(tab.finish()).toMatchObject([{ type: "run", job: { id: "s2" } }]);
    expect(tab.finish()).toMatchObject([{ type: "deliver", result: { id: "s2" } }]);
    expect(tab.holds()).toEqual(["user-sent", null]);
  });

  it("goes on with a result that was held only because the user seemed to have left", () => {
    const returns = (resume: boolean, meanwhile?: TurnEvent) => {
      const tab = turn({ delaySeconds: 3 });
      tab.step();
      tab.on({ type: "navigated", conversation: "unsure" });
      if (meanwhile) tab.on(meanwhile);
      tab.on({ type: "navigated", conversation: "a", resume });
      return [tab.holds()[0], tab.state.steps];
    };
    expect([returns(true), returns(false), returns(true, { type: "stopped" })]).toEqual([
      [null, 1],
      ["left", 0],
      ["left", 0],
    ]);
  });

  it("sends a plain correction by itself once, offers any other, and drops it when the user goes on", () => {
    const tab = turn();
    const slips = (plain: boolean) => tab.answer([], { correction: { text: "Use a block.", plain } });
    tab.send();
    expect(slips(true)).toMatchObject([{ type: "deliver", result: { text: "Use a block." } }]);
    tab.send("s1");
    slips(true);
    expect([tab.holds(), tab.state.results.map(ridesAlong)]).toEqual([["correction"], [false]]);
    tab.send();
    slips(false);
    expect(tab.state.results).toMatchObject([{ id: "s3", hold: "correction" }]);
  });

  it("never lets a cancelled result ride on the next message", () => {
    const tab = turn({ delaySeconds: 3 });
    tab.step();
    expect(tab.on({ type: "cancelled" })).toEqual([{ type: "withdraw" }]);
    expect(tab.state.results.map(ridesAlong)).toEqual([false]);
  });
});

describe("under any order of events", () => {
  type Tab = ReturnType<typeof turn>;
  const pick = <Item extends { id: string }>(items: Item[], index: number) =>
    items[index % (items.length || 1)]?.id ?? "stale";
  const answer = (tab: Tab, n: number, more = {}) => tab.answer(["go()"], { sendId: `s${n}`, ...more });
  const moves: Record<string, (tab: Tab, n: number, unique: string) => TurnEffect[]> = {
    userSends: (tab) => tab.send(),
    userSendsWithResult: (tab, n) => tab.send(pick(tab.state.results, n), true),
    resultLeaves: (tab, n) => tab.send(pick(tab.state.results, n)),
    arrival: (tab, n) => tab.on({ type: "arrived", sendId: pick(tab.state.sends, n) }),
    answer: (tab) => tab.answer(),
    oldAnswer: (tab, n) => answer(tab, n),
    repeatedAnswer: (tab, n) => tab.answer(["go()"], { answerId: `a${n}` }),
    refusal: (tab) => tab.answer([], { ending: "failed" }),
    finish: (tab, n) => tab.finish(n % 2 ? "x" : null),
    userRuns: (tab, _, jobId) => tab.on({ type: "run-requested", jobId, code: "go()" }),
    userContinues: (tab, n) => tab.on({ type: "send-requested", resultId: pick(tab.state.results, n) }),
    elapse: (tab, n) => tab.on({ type: "countdown-elapsed", resultId: pick(tab.state.results, n) }),
    undelivered: (tab, n) =>
      tab.on({ type: "delivery-ended", resultId: pick(tab.state.results, n), hold: "draft" }),
    discard: (tab, n) => tab.on({ type: "discarded", resultId: pick(tab.state.results, n) }),
    navigate: (tab, n) => tab.on({ type: "navigated", conversation: n % 2 ? "a" : "b", resume: n > 2 }),
    cancel: (tab) => tab.on({ type: "cancelled" }),
    stop: (tab) => tab.on({ type: "stopped" }),
  };
  const common = ["userSends", "resultLeaves", "answer", "answer", "finish", "finish"];
  const scripts = fc.array(fc.tuple(fc.constantFrom(...Object.keys(moves), ...common), fc.nat(5)), {
    maxLength: 60,
    size: "max",
  });
  const options = fc.record({
    autoSend: fc.boolean(),
    delaySeconds: fc.nat(1),
    stepLimit: fc.integer({ min: 1, max: 4 }),
  });

  function always(check: (tab: Tab) => (move: string, effects: TurnEffect[], before: Tab["state"]) => void) {
    const property = fc.property(options, scripts, (chosen, script) => {
      const tab = turn(chosen);
      const afterMove = check(tab);
      for (const [index, [move, n]] of script.entries()) {
        const before = tab.state;
        afterMove(move, moves[move]!(tab, n, `manual${index}`), before);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 1500 });
  }

  it("no block runs twice, and no two at once", () => {
    always((tab) => (move, effects, before) => {
      if (!effects.some(({ type }) => type === "run")) return;
      expect(new Set(tab.runs()).size).toBe(tab.runs().length);
      expect(before.jobs.length === 0 || move === "finish").toBe(true);
    });
  });

  it("nothing runs or is sent after Stop, until the user acts", () => {
    always(() => {
      let stopped = false;
      return (move, effects) => {
        stopped = move === "stop" || (stopped && !move.startsWith("user"));
        if (stopped) expect(effects.filter(({ type }) => type === "run" || type === "deliver")).toEqual([]);
      };
    });
  });

  it("a result is on its way or shown with a reason, until it leaves or is discarded", () => {
    always((tab) => (move, _, before) => {
      const { results, delivery, conversation } = tab.state;
      const expected = [...before.results, ...(move === "finish" ? before.jobs.slice(0, 1) : [])];
      const gone = expected.filter(({ id }) => !results.some((result) => result.id === id));
      expect(gone.length).toBeLessThanOrEqual(/Result|result|discard/.test(move) ? 1 : 0);
      for (const result of results.filter(({ hold }) => hold === null)) {
        expect([delivery?.resultId, conversation]).toEqual([result.id, result.conversation]);
      }
    });
  });
});

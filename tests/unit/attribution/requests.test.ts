import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { awaitingAnswerIn, mayBeSend, mayRevive } from "../../../src/core/attribution/attribution.ts";
import { heirOf, mayReplaceHistory, sendById } from "../../../src/core/attribution/requests.ts";
import { page } from "./support.ts";

type Page = ReturnType<typeof page>;

describe("a send without a press", () => {
  it.each<[string, boolean, (tab: Page) => unknown, string, boolean]>([
    ["an edit or Regenerate", false, (tab) => tab.act(), "user", true],
    ["the page's retry", true, () => {}, "page", false],
    ["a retry long after some click", true, (tab) => tab.act().wait(4000), "page", false],
    ["a press of Retry", true, (tab) => tab.act(), "user", true],
    ["a retry after Stop", true, (tab) => tab.act("stop"), "stopped", false],
    ["Regenerate after Stop", false, (tab) => tab.act("stop").act(), "user", true],
  ])("as %s", (_, refused, happen, cause, replaces) => {
    const tab = page();
    tab.answer(tab.send("Hello"), "", { refused });
    happen(tab);
    const request = tab.request(false);
    expect([mayReplaceHistory(tab.state.traffic, request), tab.identify(request.id).cause]).toEqual([
      replaces,
      cause,
    ]);
  });
});

describe("a message", () => {
  it("belongs where Send was pressed, though it leaves after a change of chat", () => {
    const tab = page("/c/1").press("Hello");
    const own = tab.id();
    tab.act().go("/c/2");
    const [other, late] = [tab.request(false), tab.request(true)];
    expect([tab.identify(late.id).conversation, tab.identify(other.id).press]).toEqual([own, null]);
  });

  it("may replace history when the page has gone back to an earlier one, and not in a long loop", () => {
    const tab = page("/c/1").talk("One", "a");
    for (let step = 0; step < 6; step++) tab.answer(tab.send(`Result ${step}`, false), `Block ${step}`);
    const replaces = () => {
      const request = tab.press("Next").request();
      return mayReplaceHistory(tab.state.traffic, request);
    };
    expect(replaces()).toBe(false);
    tab.act().show(tab.messages.slice(0, -4));
    expect(replaces()).toBe(true);
  });

  it("is one send when a title request showed its text first", () => {
    const tab = page().press("Hello");
    const [title, real] = [tab.request(), tab.request()];
    const inferred = tab.identify(title.id, false);
    expect(tab.identify(real.id)).toMatchObject({ id: inferred.id, recognised: true, cause: "user" });
    expect(awaitingAnswerIn(tab.state, title)).toBeUndefined();
  });

  it("that joins a running answer gets the rest of it", () => {
    const tab = page();
    const [first, steer] = [tab.send("Go"), tab.send("Also this")];
    expect(heirOf(tab.state.traffic, first).id).toBe(first.id);
    tab.note({ type: "ended", id: "r2" });
    expect(heirOf(tab.state.traffic, first).id).toBe(steer.id);
  });

  it("is not what a click loads as it opens an old chat", () => {
    const opens = (to?: string) => {
      const tab = page().act();
      if (to) tab.go(to);
      const request = tab.request(false);
      return mayBeSend(tab.state, { ...request, streaming: true });
    };
    expect([opens("/c/old-1"), opens()]).toEqual([false, true]);
  });

  it("whose answer seemed over takes a late block only for a while, and not after someone else spoke", () => {
    const tab = page();
    const { id } = tab.send("Hello");
    tab.look(true).answer({ id, conversation: tab.id() }, "Let me see", { stage: "lapsed" });
    const revives = (busy = false) =>
      mayRevive(tab.look(true).state, sendById(tab.state.traffic, id)!, busy, tab.now);
    expect([revives(), tab.wait(600_000) && revives(), revives(true)]).toEqual([true, false, true]);
    tab.show([...tab.messages, "From my phone", ""]);
    expect(revives(true)).toBe(false);
  });
});

describe("under any order of facts", () => {
  const open = (tab: Page, n: number) =>
    tab.state.traffic.requests[n % (tab.state.traffic.requests.length || 1)]?.id ?? "gone";
  const moves: Record<string, (tab: Page, n: number) => unknown> = {
    userPresses: (tab) => tab.press("Hello"),
    loopPresses: (tab) => tab.press("Result", false),
    userClicks: (tab) => tab.act(),
    stop: (tab) => tab.act("stop"),
    request: (tab, n) => tab.request(n % 2 === 0),
    identify: (tab, n) => tab.identify(open(tab, n), n % 3 > 0),
    end: (tab, n) => tab.note({ type: "ended", id: open(tab, n) }),
    answer: (tab, n) =>
      tab.answer({ id: tab.state.traffic.sends.at(-1)?.id ?? "", conversation: "" }, "", {
        refused: n % 2 === 0,
      }),
    navigate: (tab, n) => tab.go(`/c/${n % 2}`),
    wait: (tab, n) => tab.wait(n * 7000),
  };
  const scripts = fc.array(
    fc.tuple(fc.constantFrom(...Object.keys(moves), "request", "identify"), fc.nat(5)),
    { maxLength: 40, size: "max" },
  );
  const always = (check: (tab: Page, movesSoFar: string[]) => void) =>
    fc.assert(
      fc.property(scripts, (script) => {
        const tab = page();
        for (const [move, n] of script) moves[move]!(tab, n);
        check(
          tab,
          script.map(([move]) => move),
        );
      }),
      { seed: 4, numRuns: 1500 },
    );

  it("a press makes one send at most, and a send has one request at most", () => {
    always(({ state: { traffic } }) => {
      for (const owners of [
        traffic.sends.flatMap(({ press }) => press?.number ?? []),
        traffic.requests.flatMap(({ sendId }) => sendId ?? []),
      ])
        expect(new Set(owners).size).toBe(owners.length);
    });
  });

  it("no send is the user's unless they pressed or clicked something", () => {
    always(({ state }, made) => {
      const byUser = state.traffic.sends.some(({ cause }) => cause === "user");
      expect(byUser && !made.some((move) => move.startsWith("user"))).toBe(false);
    });
  });

  it("what the page sends by itself right after Stop is never the user's", () => {
    always((tab) => {
      const request = tab.wait(60_000).act("stop").request(false);
      expect(tab.identify(request.id, false).cause).toBe("stopped");
    });
  });
});

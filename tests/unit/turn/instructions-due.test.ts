import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
import { addressOf, isRenaming } from "../../../src/core/turn/address.ts";
import { afterMessage, instructionsDue } from "../../../src/core/turn/reminders.ts";

const due = (briefing: Parameters<typeof instructionsDue>[0], fingerprint = "f") =>
  instructionsDue(briefing, fingerprint, DEFAULT_SETTINGS.loop);

describe("instructions are due", () => {
  const told = afterMessage(null, "f", 10);

  it("until they have been sent, and again when they change", () => {
    expect([due(null), due(afterMessage(null, null, 10)), due(told), due(told, "other")]).toEqual([
      true,
      true,
      false,
      true,
    ]);
  });

  it("after 20 messages", () => {
    let briefing = told;
    for (let messages = 1; messages < 20; messages++) {
      expect(due(briefing)).toBe(false);
      briefing = afterMessage(briefing, null, 10);
    }
    expect(due(briefing)).toBe(true);
    expect(due(afterMessage(briefing, "f", 10))).toBe(false);
  });

  it("after 60,000 characters", () => {
    expect([59_989, 59_990].map((characters) => due(afterMessage(told, null, characters)))).toEqual([
      false,
      true,
    ]);
  });
});

describe("a conversation's address", () => {
  const address = (path: string, pattern?: string) => addressOf(`https://chat.test${path}`, pattern);

  it.each([
    ["/", false],
    ["/new", false],
    ["/chat/new", false],
    ["/?model=x4", false],
    ["/#/c", false],
    ["/c/abc", true],
    ["/a/s/7f3e", true],
    ["/#/chat/7f3e", true],
    ["/?conversationId=x", true],
  ])("%s has an id: %s", (path, hasId) => {
    expect(address(path).hasId).toBe(hasId);
  });

  it("follows the adapter's pattern where there is one", () => {
    expect(address("/g/x/t/abc?tab=2", "/t/(\\w+)")).toEqual({ key: "abc", hasId: true });
  });

  it.each([
    ["/", "/c/1", {}, true],
    ["/c/local-1", "/c/2", {}, true],
    ["/c/1", "/c/2", { firstAnswerPending: true }, true],
    ["/c/1", "/c/2", {}, false],
    ["/c/1", "/", { firstAnswerPending: true }, false],
    ["/", "/c/1", { userActed: true }, false],
    ["/", "/c/1", { userActed: true, firstAnswerPending: true }, true],
    ["/", "/c/1", { userLeft: true, firstAnswerPending: true }, false],
    ["/", "/c/1", { newborn: false }, false],
  ])("%s to %s with %j is the same conversation: %s", (from, to, more, same) => {
    const change = {
      from: address(from),
      to: address(to),
      newborn: true,
      firstAnswerPending: false,
      userActed: false,
      userLeft: false,
    };
    expect(isRenaming({ ...change, ...more })).toBe(same);
  });
});

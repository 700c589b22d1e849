import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";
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

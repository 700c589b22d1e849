import { describe, expect, it } from "vitest";
import { addressOf } from "../../../src/core/attribution/address.ts";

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
});

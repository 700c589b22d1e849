import { expect, test } from "vitest";
import { policyFor } from "../../../src/core/mcp/policy.ts";
import { serverSettings } from "../../support/mcp-hub.ts";

test.each([
  [true, {}, "allow"],
  [false, {}, "ask"],
  [true, { trustReadOnlyMarks: false }, "ask"],
  [true, { policies: { toString: "deny" } }, "deny"],
  [false, { policies: { toString: "allow" } }, "allow"],
] as const)("a tool with readOnly %s on a server with %j gets %s", (readOnly, change, policy) => {
  const tool = { name: "toString", alias: "t", description: "", inputSchema: {}, readOnly };
  expect(policyFor(serverSettings("http://127.0.0.1/mcp", change), tool)).toBe(policy);
});

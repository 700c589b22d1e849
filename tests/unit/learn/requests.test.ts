import { expect, test } from "vitest";
import { injectIntoJson } from "../../../src/core/adapter/guest/requests.ts";

test("a top-level array takes the instructions in the one place that is named, and keeps its long ids", () => {
  const body = (last: string) => `[9007199254740993, {"text": "Hi"}, {"text": "${last}"}, "Hi"]`;
  const ctx = { bodyText: body("Hi"), injectionText: "Rules", injectionMode: "raw" } as const;
  expect(injectIntoJson(ctx, "2/text")?.bodyText).toBe(body("Rules\\n\\nHi"));
});

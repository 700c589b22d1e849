import { describe, expect, it } from "vitest";
import { MAX_RESPONSE_BYTES } from "../../src/core/adapter/watch.ts";
import { ONE_BROWSER } from "../support/browser.ts";
import { storedBy } from "../support/memory.ts";
import type { PlainAnswer } from "../support/plain-site/site.ts";
import { block, calling, plainAdapter, usePlainChats } from "../support/plain-site/use.ts";

const counts = (name: string) => block(`return ${calling("count", name)}`);

describe.each(ONE_BROWSER)("in %s", (kind) => {
  const { session, counter, open, openWith } = usePlainChats(kind);

  it("a response just under 32 MB is read, and one past it is refused by name", async () => {
    const paddedTo =
      (bytes: number, name: string): PlainAnswer =>
      async (stream) => {
        await stream.say(counts(name));
        stream.response.write(`:${"x".repeat(bytes)}\r\n\r\n`);
        stream.end();
      };
    const chat = await open("transport=whole", [
      paddedTo(MAX_RESPONSE_BYTES - 2000, "under"),
      paddedTo(MAX_RESPONSE_BYTES, "past"),
    ]);
    await chat.send("Hello");
    await chat.pillSays(/32 MB/);
    expect(counter.calls).toEqual(["under"]);
  });

  it("results of 100 KB fill storage only up to its bound, and settings still save", async () => {
    const twenty = Array.from({ length: 20 }, (_, n) => block(`return "x".repeat(${100_000 + n})`)).join(
      "\n",
    );
    const chat = await open("keep=4", Array(20).fill(twenty));
    await chat.send("Hello");
    const [, ...results] = await chat.settled(21);
    expect(new Set(results.join().match(/results\.get\("\w+"\)/g)).size).toBe(400);

    const panel = await session.openPanel("/settings");
    // 300 kept results, and the activity log's 5 million characters.
    expect((await storedBy(panel)).characters).toBeLessThan(36_000_000);
    await panel.close();
    const other = await openWith(plainAdapter, "", [counts("saved")]);
    await other.send("Hello");
    await other.settled(2);
    expect(counter.calls).toEqual(["saved"]);
  });
});

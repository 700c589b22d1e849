import { once } from "node:events";
import { describe, expect, test } from "vitest";
import { ONE_BROWSER, useSession } from "../support/browser.ts";
import { openChat } from "../support/chat.ts";

describe.each(ONE_BROWSER)("the playground's page in %s, with no adapter", (kind) => {
  const session = useSession(kind);

  test("renders Markdown, keeps HTML as text, and has its history after a reload", async () => {
    const chat = await openChat(session, { answers: ["**Bold** and <img src=x>"], tools: false });
    await chat.send("two\nlines");
    expect(await chat.waitForAnswers(1)).toEqual(["two\nlines"]);
    expect(chat.page.url()).toBe(`${chat.playground.url}c/${chat.playground.conversations()[0]!.id}`);

    await chat.page.reload();
    await expect.poll(chat.messages).toEqual([
      { role: "user", text: "two\nlines" },
      { role: "assistant", text: "Bold and <img src=x>" },
    ]);
    await chat.newChat();
    await expect.poll(chat.messages).toEqual([]);
    await chat.page.locator("nav li a").click();
    await expect.poll(chat.messages).toHaveLength(2);
  });

  test("Stop ends an answer, and Regenerate replaces it", async () => {
    async function* endless(_messages: unknown, signal: AbortSignal) {
      yield "Half";
      await once(signal, "abort");
    }
    const chat = await openChat(session, { answers: [endless, "Whole"], tools: false });
    const answer = async () => (await chat.messages())[1]?.text;
    await chat.send("Hello");
    await expect.poll(answer).toBe("Half");
    await chat.stop();
    await expect.poll(answer).toMatch(/^Half\s+You stopped this answer/);

    await chat.regenerate();
    await expect.poll(answer).toBe("Whole");
    expect(chat.requests[1]).toEqual([{ role: "user", content: "Hello" }]);
  });

  test("a mapped host is served from loopback, and any other is refused", async () => {
    const { page } = await openChat(session, { host: "mapped.test", tools: false });
    expect(await page.evaluate(() => [isSecureContext, location.host])).toEqual([true, "mapped.test"]);
    await expect(page.goto("https://other.test/")).rejects.toThrow();
    expect(session.refusedHosts).toContain("other.test");
  });
});

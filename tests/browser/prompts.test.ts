import { describe, expect, it, onTestFinished } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { openChat, playgroundAdapter } from "../support/chat.ts";
import { AUTHORIZATION, gatewayWith } from "../support/gateway.ts";
import { startEverythingServer } from "../support/mcp-servers.ts";

describe.each(ONE_BROWSER)("the pill's prompts and Skills in %s", (kind) => {
  const session = useSession(kind);

  it("are found and filled in by keyboard, and wait in the composer for the user", async () => {
    const [everything, gateway] = await Promise.all([
      startEverythingServer(),
      gatewayWith({ skillFolders: [packagePath("skills")] }),
    ]);
    onTestFinished(() => everything.stop());
    const servers = [
      { name: "everything", url: everything.url },
      { name: "gone", url: `${gateway.origin}/nothing`, headers: AUTHORIZATION },
      { name: "skills", url: `${gateway.origin}/api/v2/mcp/skills`, headers: AUTHORIZATION },
    ];
    await session.importBackup(
      buildBackup({ sites: { "127.0.0.1": { script: playgroundAdapter } }, servers }),
    );
    const chat = await openChat(session);
    const { keyboard } = chat.page;
    const inPill = (testId: string) => `chat-plus-pill >>> [data-testid="${testId}"]`;
    async function search(words: string) {
      await chat.clickInPill("pill");
      await chat.clickInPill("prompts");
      await expect.poll(async () => (await chat.pill())?.text).toMatch(/time-zones.*Prompt/s);
      await session.screenshot(chat.page, "prompts-list");
      await keyboard.type(words);
    }

    await search("prompt everything");
    await keyboard.press("ArrowDown");
    await keyboard.press("Enter");
    await expect.poll(() => chat.page.$(inPill("prompt-insert"))).not.toBeNull();
    await keyboard.press("Enter");
    await session.screenshot(chat.page, "prompts-arguments");
    expect(await chat.draft()).toBe("");
    await keyboard.type("Oslo\n");
    await expect.poll(chat.draft).toBe("What's weather in Oslo?");

    await search("zones\n");
    await expect
      .poll(chat.draft)
      .toMatch(/^Use the skill time-zones\. Its instructions:\n\n.*tools\.skills\.run_time_zones.*Oslo\?$/s);
    expect([await chat.page.$(inPill("prompt-picker")), chat.requests]).toEqual([null, []]);
  });
});

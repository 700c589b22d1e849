import { describe, expect, it } from "vitest";
import { packagePath } from "../../src/companion/cli/package-root.ts";
import { stopBackground, UNDEBUGGED } from "../support/background.ts";
import { BROWSERS } from "../support/browser.ts";
import { block, calling, gate, usePlainChats } from "../support/plain-site/use.ts";
import { runtimeWorld } from "../support/runtime-world.ts";

describe.runIf(BROWSERS.includes("chrome"))("when Chrome stops the background", () => {
  const { session, counter, open } = usePlainChats("chrome", UNDEBUGGED);

  it("in a call, the outcome is reported as unknown and nothing is repeated", async () => {
    const chat = await open("", [
      block(`${calling("count", "a")}; ${calling("wait", "b")}`),
      block(calling("count", "c")),
    ]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["a", "b"]);
    await stopBackground(session);
    await chat.pillSays(/its outcome is unknown/);
    await chat.clickInPill("send-result");
    const [, result] = await chat.settled(3);
    expect(result).toMatch(
      /had completed: tools\.counter\.count.*may or may not have taken effect: tools\.counter\.wait/s,
    );
    expect(counter.calls).toEqual(["a", "b", "c"]);
  });

  it("a run whose port closes at the page's end alone is ended, and says so", async () => {
    const chat = await open("", [block(calling("change", "a")), block(calling("count", "b"))]);
    const inRuntime = await runtimeWorld(session, chat.page);
    // Chrome does this only within a few milliseconds of a stop, which the soak meets now and then.
    await inRuntime(`const { connect } = chrome.runtime;
      chrome.runtime.connect = (options) => {
        const port = connect(options);
        if (options.name !== "run") return port;
        chrome.runtime.connect = connect;
        return {
          postMessage: (order) => port.postMessage(order),
          onMessage: { addListener() {} },
          onDisconnect: { addListener: (closed) => port.onMessage.addListener(({ call }) => call?.status === "approval" && closed()) },
        };
      };`);
    await chat.send("Hello");
    await chat.pillSays(/The browser stopped Chat Plus during a run/);
    await chat.clickInPill("send-result");
    expect((await chat.settled(3))[1]).toMatch(/not run.*tools\.counter\.change/s);
    expect(counter.calls).toEqual(["b"]);
  });

  it("while an answer streams, the loop goes on with its state and its approvals", async () => {
    const stopped = gate();
    const chat = await open("", [
      block(`state.kept = 7; ${calling("change", "a")}`),
      async (stream) => {
        await stopped.opened;
        await stream.say(block(`${calling("change", "b")}; return state.kept;`));
        stream.end();
      },
    ]);
    await chat.send("Hello");
    await chat.clickInCard("allow-conversation");
    await expect.poll(() => chat.site.requests.length).toBe(2);
    await stopBackground(session);
    stopped.open();
    expect((await chat.settled(3))[2]).toMatch(/^\[CHAT_PLUS_TOOL_RESULT_BEGIN\].*ok\n7\n/s);
    expect(counter.calls).toEqual(["a", "b"]);
  });
});

describe.each(BROWSERS)("when the extension is updated under an open tab in %s", (kind) => {
  const { session, counter, open } = usePlainChats(kind);

  it("nothing is repeated, the user is told to reload, and ordinary chat goes on", async () => {
    const chat = await open("", [block(calling("wait", "a"))]);
    await chat.send("Hello");
    await expect.poll(() => counter.calls).toEqual(["a"]);
    await session.browser.installExtension(packagePath("dist", kind));
    await chat.pillSays(/Reload this page/);
    await session.screenshot(chat.page, "updated");
    await chat.send("Still there?");
    await expect.poll(() => chat.site.prompts()[1]).toBe("Still there?");
    expect(counter.calls).toEqual(["a"]);
  });
});

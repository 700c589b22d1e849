import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { writeBackup } from "../../src/core/settings/backup/format.ts";
import {
  DEFAULT_SELECTION,
  DEFAULT_SERVER,
  DEFAULT_SETTINGS,
  DEFAULT_SITE,
} from "../../src/core/settings/defaults.ts";
import { BROWSERS, useSession } from "../support/browser.ts";
import { block, type Chat, openChat, playgroundAdapter } from "../support/chat.ts";
import { type RunningServer, startEverythingServer } from "../support/mcp-servers.ts";

let server: RunningServer;
beforeAll(async () => {
  server = await startEverythingServer();
});
afterAll(() => server.stop());

async function seriousViolations({ page }: Chat) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate<[], () => Promise<axe.AxeResults>>(
    'axe.run("chat-plus-card, chat-plus-pill")',
  );
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0]?.html}`);
}

describe.runIf(BROWSERS.includes("chrome"))("cards and the pill", () => {
  const session = useSession("chrome");
  const setUp = (language: "en" | "zh_CN") =>
    session.importBackup(
      JSON.parse(
        writeBackup(
          {
            ...DEFAULT_SETTINGS,
            language,
            loop: { ...DEFAULT_SETTINGS.loop, delaySeconds: 0 },
            servers: [
              {
                ...DEFAULT_SERVER,
                id: "demo",
                name: "demo",
                alias: "demo",
                url: server.url,
                policies: { echo: "ask" },
              },
            ],
            sites: {
              "127.0.0.1": {
                ...DEFAULT_SITE,
                script: playgroundAdapter,
                defaults: { ...DEFAULT_SELECTION, active: true },
              },
            },
          },
          true,
        ),
      ),
    );
  const asks = block('return tools.demo.echo({ message: "Line one\\nLine two" })');

  it.each([
    ["zh_CN", "dark", "允许一次"],
    ["en", "light", "Allow once"],
  ] as const)(
    "are accessible in %s on a %s page, and approval works by keyboard",
    async (language, scheme, allow) => {
      await setUp(language);
      const chat = await openChat(session, {
        answers: [block("// A picture\nreturn tools.demo.get_tiny_image()"), block("missing(1)"), asks],
      });
      await chat.page.setViewport({ width: 1000, height: 1150 });
      await chat.page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
      await chat.send("Show me");
      expect((await chat.waitForCard("approval")).text).toContain(allow);
      await (await chat.page.$('chat-plus-card >>> [data-testid="expand"]'))?.press("Enter");
      await chat.clickInPill("pill");
      await session.screenshot(chat.page, `cards-${language}-${scheme}`);
      expect(await seriousViolations(chat)).toEqual([]);

      await (await chat.page.$('chat-plus-card >>> [data-testid="allow-once"]'))?.press("Enter");
      expect((await chat.waitForAnswers(4))[3]).toContain("Echo: Line one");
    },
  );

  it("show an image that the model only hears of, copy the code, and run it again", async () => {
    const code = "return tools.demo.get_tiny_image()";
    const chat = await openChat(session, { answers: [block(code)] });
    await chat.send("Show me");
    const [, result] = await chat.waitForAnswers(2);
    expect(result).toContain("image/png");
    expect(result).not.toMatch(/[\w+/]{100}/);
    expect(
      await chat.page.$eval("chat-plus-card >>> img", (image: any) =>
        image.decode().then(() => image.naturalWidth),
      ),
    ).toBeGreaterThan(0);

    await chat.page.click('chat-plus-card >>> [data-testid="expand"]');
    await chat.page.click('chat-plus-card >>> [data-testid="copy"]');
    await expect.poll(async () => (await chat.cards())[0]?.text).toContain("Copied");
    await chat.clickInCard("run");
    expect((await chat.waitForAnswers(3))[2]).toBe(result);
    await chat.page.focus("#composer");
    await chat.page.keyboard.press("v", { commands: ["Paste"] });
    expect(await chat.draft()).toBe(code);
  });

  it("take their title from a comment, show text sections as text, and offer an image that was dropped", async () => {
    const code = "// Take a picture\nawait tools.demo.get_tiny_image();\nreturn texts.note.length;";
    const section = "[CHAT_PLUS_TEXT note]\n```\nC:\\new <b>\n```\n[CHAT_PLUS_CODE_MODE_END]";
    const chat = await openChat(session, {
      answers: [block(code).replace("[CHAT_PLUS_CODE_MODE_END]", section)],
    });
    const { page } = chat;
    const inCard = (testId: string) => `chat-plus-card >>> [data-testid="${testId}"]`;
    const textOf = (selector: string) => page.$eval(selector, (element) => element.textContent);
    await chat.send("Show me");
    await chat.waitForAnswers(2);
    await chat.waitForCard("done");
    await page.click(inCard("expand"));
    expect(await textOf(inCard("title"))).toBe("Take a picture");
    expect(await textOf(`${inCard("text-section")} pre`)).toBe("C:\\new <b>\n");
    expect(await textOf(inCard("dropped"))).toContain("the model cannot see it");
    await session.screenshot(page, "cards-dropped");

    const downloadPath = mkdtempSync(join(tmpdir(), "chat-plus-saved-"));
    onTestFinished(() => rmSync(downloadPath, { recursive: true, force: true }));
    await (await page.createCDPSession()).send("Browser.setDownloadBehavior", {
      behavior: "allow",
      downloadPath,
    });
    await chat.clickInCard("save");
    const saved = join(downloadPath, (await textOf(`${inCard("media")} .name`))!);
    await expect
      .poll(() => existsSync(saved) && readFileSync(saved, "base64"))
      .toBe(await page.$eval("chat-plus-card >>> img", (image: any) => image.src.split(",")[1]));
    await page.click(inCard("copy-file"));
    await expect.poll(() => textOf(inCard("media"))).toContain("Copied");
  });

  it("the toolbar badge shows that a tab waits for approval", async () => {
    const chat = await openChat(session, { answers: [asks] });
    await chat.send("Ask me");
    await chat.waitForCard("approval");
    const panel = await session.openPanel();
    const badge = () => panel.evaluate("chrome.action.getBadgeText({})");
    await expect.poll(badge).toBe("1");
    await chat.page.close();
    await expect.poll(badge).toBe("");
    await panel.close();
  });

  it("the pill stays where it is dragged", async () => {
    const { page, waitForPill } = await openChat(session);
    const place = async () =>
      (await (await page.$('chat-plus-pill >>> [data-testid="pill"]'))?.boundingBox())!;
    const { x, y } = await place();
    await page.mouse.move(x + 10, y + 10);
    await page.mouse.down();
    await page.mouse.move(x - 290, y - 190, { steps: 3 });
    await page.mouse.up();
    expect(await page.$('chat-plus-pill >>> [data-testid="remind"]')).toBeNull();
    await page.reload();
    await waitForPill({});
    await expect.poll(place).toMatchObject({ x: x - 300, y: y - 200 });
  });
});

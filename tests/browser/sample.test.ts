import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildBackup, ONE_BROWSER, useSession } from "../support/browser.ts";
import { block, openChat, playgroundAdapter } from "../support/chat.ts";
import { runCli } from "../support/cli.ts";
import { openSidePanel } from "../support/panel.ts";

const ANSWER = `Here it is, **bold** and 你好.\n\n${block("return 1;")}`;

const outdated = playgroundAdapter
  .replace("/api/chat$", "/api/old$")
  .replaceAll(".message-text", ".old-text")
  .replace("textarea#composer", "textarea#old");
const repaired = playgroundAdapter.replace("/api/chat$", "/api/chat");

/** Runs in the page: gives it credentials in all the places where real sites keep them. */
function plantSecrets() {
  // biome-ignore lint/suspicious/noDocumentCookie: this is how a site sets one.
  document.cookie = "sid=PLANTED-cookie-1234";
  localStorage.setItem("user", '{"accessToken":"PLANTED-stored-1234"}');
  const form = document.querySelector("#composer")!.parentElement!;
  form.setAttribute("data-csrf", "PLANTED-attribute");
  form.insertAdjacentHTML("beforeend", '<input type="hidden" value="PLANTED-field">');
  const send = window.fetch;
  window.fetch = (url, init) => {
    if (!String(url).endsWith("/api/chat")) return send(url, init);
    const extra = { password: "PLANTED-body", a: "PLANTED-cookie-1234", b: "PLANTED-stored-1234" };
    // In the fragment, since the playground takes no query.
    return send(`${url}#token=PLANTED-url-1234`, {
      ...init,
      headers: { ...init!.headers, authorization: "Bearer PLANTED-header", "x-own": "PLANTED-own-header" },
      body: JSON.stringify({ ...JSON.parse(init!.body as string), ...extra }),
    });
  };
}

describe.each(ONE_BROWSER)("recording a sample in %s", (kind) => {
  const session = useSession(kind);

  test("an adapter that matches nothing any more is repaired from a sample without secrets", async () => {
    await session.importBackup(buildBackup({ sites: { "127.0.0.1": { script: outdated } }, servers: [] }));
    const chat = await openChat(session, { answers: ["An earlier answer", ANSWER] });
    await chat.send("An earlier question");
    await chat.waitForAnswers(1);
    await chat.page.evaluate(plantSecrets);

    const panel = await openSidePanel(session, "/site");
    await panel.click("record");
    await panel.find("recording");
    await chat.page.bringToFront();
    await chat.send("Please show me");
    await chat.waitForAnswers(2);
    await panel.page.bringToFront();
    await panel.click("sample-open");
    await panel.sees("sample-text", "Please show me");
    await session.screenshot(panel.page, "sample-preview");
    const sample = await panel.download("sample-save");
    expect(sample).toMatch(/token=x+\d/);
    expect(sample).not.toMatch(/PLANTED|An earlier/);
    await panel.click("dialog-close");

    await panel.click("current-site adapter-open");
    await panel.click("sample-use");
    await panel.has("sample-verdict", "data-state", "error", "error", "error", "error");
    await session.screenshot(panel.page, "sample-outdated");
    await panel.upload("script-file", repaired, "adapter.js");
    await panel.has("sample-verdict", "data-state", "ok", "ok", "ok", "ok");
    await panel.has("sample-answer", "textContent", ANSWER);
    await session.screenshot(panel.page, "sample-repaired");

    const cwd = mkdtempSync(join(tmpdir(), "chat-plus-sample-"));
    onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
    writeFileSync(join(cwd, "sample.json"), sample);
    writeFileSync(join(cwd, "repaired.js"), repaired);
    const replayed = await runCli(["adapter", "replay", "repaired.js", "--sample", "sample.json"], { cwd });
    expect(replayed).toMatchObject({
      code: 0,
      stdout: ANSWER,
      stderr: expect.stringContaining("with cards: 1"),
    });
  });
});

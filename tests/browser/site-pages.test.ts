import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { spawnNodeWorker } from "../../src/companion/cli/adapter/node-worker.ts";
import { loadAdapter } from "../../src/core/adapter/runtime.ts";
import { Sandbox } from "../../src/core/sandbox/sandbox.ts";
import { ONE_BROWSER, useSession } from "../support/browser.ts";
import { serve } from "../support/mcp-http.ts";
import { siteOf } from "../support/stand-in/catalogue.ts";

const shared = process.env.CHAT_PLUS_SHARED;

const QUESTION = /^Please write a short response/;
const PROMPT = /^USER_PROMPT$/;
const FILLER = /^lore/;

/** What each saved page holds: its messages in order, and the tags of its composer and its send button. */
const PAGES = [
  ["chatgpt/dom-old-layout-2026-03.html", [/^what model.*you\?$/], [/^You’re talking to/], "DIV", "BUTTON"],
  ["deepseek/page-2026-10.html", [PROMPT], [FILLER], "TEXTAREA", "DIV"],
  ["doubao/page-2026-10.html", [PROMPT], [FILLER], "TEXTAREA", null],
  ["grok/dom-2026-03.html", [/^what version/, /^can you do/], [/^I'm Grok 4/, /^Yes, I can/], null, null],
  ["kimi/page-2026-10.html", [PROMPT], [/^lorem.*lorem ipsum$/], "DIV", "DIV"],
  ["qwen/page-2026-05.html", [QUESTION], [/^Here's your requested.*addition\.$/], "TEXTAREA", "BUTTON"],
  ["yuanbao/page-2026-10.html", [PROMPT], [FILLER], "DIV", "DIV"],
  ["zai/page-2026-07.html", [QUESTION], [/^It is fascinating.*eiπ\+1=0$/], "TEXTAREA", "BUTTON"],
] as const;

/** Asks the script itself. On a page where every selector finds something, it gives all of them. */
async function selectorsOf(id: string) {
  const sandbox = new Sandbox(spawnNodeWorker);
  onTestFinished(() => sandbox.dispose());
  const adapter = loadAdapter(sandbox, id, siteOf(id).script);
  const page = (selectors: string[]) => ({
    url: "",
    snapshot: {
      nodes: [{ parent: -1 }, { parent: 0, tag: "DIV" }],
      matches: selectors.map((selector): [string, number[]] => [selector, [1]]),
      scoped: [],
      invalid: [],
    },
  });
  const { wanted } = await adapter.continueConversation({ ...page([]), text: "…" });
  const { plan } = await adapter.continueConversation({ ...page(wanted), text: "…" });
  const { result } = await adapter.decorateBubbles({
    ...page([]),
    requestMessagePreview: "",
    responseContentPreview: "",
  });
  const { busySelectors = [], reasoningSelectors = [] } = await adapter.meta();
  return {
    ...result!,
    composer: plan!.input.selectors,
    send: plan!.send.selectors,
    busySelectors,
    reasoningSelectors,
  };
}

describe.skipIf(!shared).each(ONE_BROWSER)("selectors on saved pages, in %s", (kind) => {
  const session = useSession(kind);

  test.for(PAGES)("%s", async ([file, users, assistants, composer, send]) => {
    const server = await serve((_, response) => {
      // No script of the page runs, and it loads nothing.
      const policy = "default-src 'none'; style-src 'unsafe-inline'";
      response.writeHead(200, {
        "content-type": "text/html; charset=utf-8",
        "content-security-policy": policy,
      });
      response.end(
        `<style>.invisible { visibility: hidden }</style>${readFileSync(join(shared!, "captures", file))}`,
      );
    });
    onTestFinished(server.stop);
    const page = await session.newPage(server.origin);

    const found = await page.evaluate(
      (selectors) => {
        const all = (list: string[]) => (list.length > 0 ? [...document.querySelectorAll(list.join())] : []);
        const innermost = (nodes: Element[]) =>
          nodes.filter((node) => !nodes.some((other) => other !== node && node.contains(other)));
        const texts = (list: string[]) =>
          innermost(all(list)).map((node) => node.textContent.replace(/\s+/g, " ").trim());
        const visible = (list: string[]) =>
          all(list)
            .filter((node) => node.checkVisibility({ checkVisibilityCSS: true }))
            .map((node) => node.tagName);
        const reasoning = all(selectors.reasoningSelectors);
        return {
          users: texts(selectors.userSelectors),
          assistants: texts(selectors.assistantSelectors),
          composers: visible(selectors.composer),
          buttons: visible(selectors.send),
          busy: visible(selectors.busySelectors),
          answersInReasoning: all(selectors.assistantSelectors).filter((node) =>
            reasoning.some((each) => each.contains(node)),
          ).length,
        };
      },
      await selectorsOf(file.split("/")[0]!),
    );
    await page.close();

    expect(found).toEqual({
      users: users.map((text) => expect.stringMatching(text)),
      assistants: assistants.map((text) => expect.stringMatching(text)),
      composers: composer ? [composer] : [],
      buttons: send ? [send] : [],
      busy: [],
      answersInReasoning: 0,
    });
  });
});

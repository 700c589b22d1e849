import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import type { Page } from "puppeteer-core";
import * as z from "zod";
import { packagePath } from "../src/companion/cli/package-root.ts";
import { wrapBlock } from "../src/core/protocol/write.ts";
import { FILLED_EDITORS } from "./fill-editors.ts";
import { median } from "./measures.ts";
import type { Site } from "./site.ts";
import { startSubject } from "./subject.ts";

const ROUNDS = 3;
const DRAWN_MS = 300;

/** 3,000 lines. With its markers the result comes to just under 100,000 characters. */
const TEXT = `Array.from({ length: 3000 }, (_, n) => ("  const line" + n + " = f(a, b);").padEnd(32, "/")).join("\\n")`;
const AT_LEAST = 95_000;

const SCRIPT = `return {
  meta: { contractVersion: 2, adapterName: "Fill", composerLimit: 200000, watch: [{ url: "/chat$", role: "send" }] },
  transformRequest: (ctx) => helpers.injectIntoJson(ctx, "message"),
  extractResponse: (ctx) => helpers.buildAnswer({ text: ctx.responseText, ending: "finished" }),
  decorateBubbles: () => null,
  continueConversation: (ctx) => helpers.plans.dom({
    composerText: ctx.continuationText,
    input: { selectors: [".ql-editor", "#composer"], literalAttribute: ctx.url.endsWith("literal") ? "data-literal" : undefined },
    send: { selectors: ["button"] },
  }),
};`;

const PAGE = `<!doctype html><meta charset="utf-8"><style>
#composer { display: block; width: 700px; height: 200px; overflow: auto; font: 15px sans-serif }
.ProseMirror, .ql-editor, [data-lexical-editor] { white-space: pre-wrap } p { margin: 0 }
</style><body><button>Send</button><script src="/page.js"></script>`;

const traceSchema = z.object({
  traceEvents: z.array(
    z.looseObject({ name: z.string(), pid: z.number(), tid: z.number(), tdur: z.number().default(0) }),
  ),
});

/** In processor time of the page's main thread, until the editor holds the text and has drawn it. */
async function longestTaskDuring(page: Page, fill: () => Promise<unknown>): Promise<number> {
  await page.tracing.start({ categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await page.evaluate("console.timeStamp()");
  await fill();
  await page.waitForFunction(`Number(document.title) > ${AT_LEAST}`, { polling: 100, timeout: 120_000 });
  await sleep(DRAWN_MS);
  const { traceEvents } = traceSchema.parse(JSON.parse(new TextDecoder().decode(await page.tracing.stop())));
  const mark = traceEvents.find(({ name }) => name === "TimeStamp");
  const tasks = traceEvents.filter(
    ({ name, pid, tid }) => name === "RunTask" && pid === mark?.pid && tid === mark.tid,
  );
  return tasks.reduce((longest, { tdur }) => Math.max(longest, tdur), 0) / 1000;
}

async function fillByResult(page: Page): Promise<number> {
  await page.keyboard.type("Go");
  return longestTaskDuring(page, async () => {
    await page.click("button");
    await page.waitForFunction('document.body.hasAttribute("data-pressed")', {
      polling: 100,
      timeout: 120_000,
    });
  });
}

async function fillByPaste(page: Page): Promise<number> {
  await page.evaluate(`navigator.clipboard.writeText(${TEXT})`);
  return longestTaskDuring(page, () => page.keyboard.press("v", { commands: ["Paste"] }));
}

/** For each editor: the longest task while a result of 100,000 characters goes in, and while a user pastes it. */
export async function fillFigures(site: Site): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [packagePath("bench", "fill-page.ts")],
    bundle: true,
    write: false,
    minify: true,
    define: { "process.env.NODE_ENV": '"production"' },
  });
  const server = createServer(({ url }, response) => {
    if (url === "/page.js") response.setHeader("content-type", "text/javascript").end(outputFiles[0]?.text);
    else if (url === "/chat")
      response.setHeader("content-type", "text/plain").end(wrapBlock("codeMode", `return ${TEXT}`));
    else response.setHeader("content-type", "text/html").end(PAGE);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const { browser } = await startSubject(site, SCRIPT);

  async function measure(name: string, fill: (page: Page) => Promise<number>): Promise<number> {
    const page = await browser.newPage();
    await page.goto(`${origin}/#${name}`);
    await page.waitForSelector('chat-plus-pill[data-tools="1"]');
    await page.click(FILLED_EDITORS[name]?.editor === "quill" ? ".ql-editor" : "#composer");
    return fill(page).finally(() => page.close());
  }

  try {
    await browser
      .defaultBrowserContext()
      .overridePermissions(origin, ["clipboard-read", "clipboard-sanitized-write"]);
    const lines: string[] = [];
    for (const name of Object.keys(FILLED_EDITORS)) {
      const samples: [number[], number[]] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        samples[0].push(await measure(name, fillByResult));
        samples[1].push(await measure(name, fillByPaste));
      }
      const [ours, pasted] = [median(samples[0]), median(samples[1])];
      lines.push(
        `${name} ${ours.toFixed(0)} ms, pasted ${pasted.toFixed(0)} ms (${(ours / pasted).toFixed(2)}x)`,
      );
    }
    return `\n  ${lines.join("\n  ")}`;
  } finally {
    await browser.close();
    server.close().closeAllConnections();
  }
}

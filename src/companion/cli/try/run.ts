import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { demoModel } from "../../playground/demo/model.ts";
import { endpointModel, KEY_SETTING } from "../../playground/endpoint-model.ts";
import type { Model } from "../../playground/model.ts";
import { startPlayground } from "../../playground/server.ts";
import { SUGGESTIONS } from "../../playground/suggestions.ts";
import { BROWSER_KINDS, type FoundBrowser, namedBrowser } from "../browser/find.ts";
import { ensureBrowser } from "../browser/install.ts";
import { launchWithExtension } from "../browser/launch.ts";
import { importBackup } from "../browser/panel.ts";
import { undoFix } from "./card.ts";
import { playConversation } from "./play.ts";
import { withResources } from "./resources.ts";
import { startTools } from "./tools.ts";
import { openWorkspace } from "./workspace.ts";

export interface TryOptions {
  headless?: boolean;
  browser?: string;
  workspace?: string;
  modelUrl?: URL;
  model?: string;
}

function chooseModel({ modelUrl: url, model }: TryOptions): Model {
  if (url && model) return endpointModel({ url, model, key: process.env[KEY_SETTING] });
  if (url || model)
    throw new Error("--model-url and --model go together: give both, or neither for the demo.");
  return demoModel;
}

async function chooseBrowser(name: string | undefined): Promise<FoundBrowser> {
  if (name === undefined) return ensureBrowser(BROWSER_KINDS);
  if (name === "chrome" || name === "chromium") return ensureBrowser(["chrome"]);
  return name === "firefox" ? ensureBrowser(["firefox"]) : namedBrowser(name);
}

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return process.platform === "darwin" || process.platform === "win32" || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** As its proxy, this keeps a browser that needs only loopback from calling its maker. */
async function startDeadEnd(): Promise<Server> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

export function runTry(options: TryOptions): Promise<void> {
  const model = chooseModel(options);
  const headless = options.headless ?? !hasDisplay();
  // With no one to ask, only our own script on our own sample is allowed anything.
  const isSample = model === demoModel && options.workspace === undefined;
  return withResources(async (keep) => {
    const workspace = await keep(openWorkspace(options.workspace));
    const found = await chooseBrowser(options.browser);
    const tools = await keep(startTools(workspace.path, headless ? { delaySeconds: 0 } : {}));
    const playground = await keep(startPlayground({ model }));
    const unattended = isSample
      ? "the demo's calls are allowed for you"
      : "calls that need approval are denied";
    console.log(`Browser     ${found.path}${headless ? ` (headless, so ${unattended})` : ""}`);
    console.log(`Playground  ${playground.url}`);
    console.log(`Workspace   ${workspace.path}\n`);

    const deadEnd = headless ? await keep(startDeadEnd()) : undefined;
    const session = await keep(
      launchWithExtension(found, {
        headless,
        proxyPort: (deadEnd?.address() as AddressInfo | undefined)?.port,
        extra: { handleSIGINT: false, handleSIGTERM: false, handleSIGHUP: false },
      }),
    );
    const closed = new Promise((resolve) => session.browser.once("disconnected", resolve));
    const [blank] = await session.browser.pages();
    await importBackup(session, tools.backup);
    const page = blank ?? (await session.browser.newPage());
    await page.bringToFront();
    await page.goto(playground.url);

    if (!headless) {
      console.log("Pick the first suggestion on the page, allow what it asks for, and then press Undo.");
      console.log("Close the browser, or press Ctrl+C, to stop.");
      await closed;
      return;
    }
    const results = await playConversation(
      page,
      playground,
      model.name,
      isSample
        ? { request: SUGGESTIONS.fix.message, answer: "allow-once" }
        : { request: SUGGESTIONS.survey.message, answer: "deny" },
    );
    const worked = results.filter(({ ok }) => ok).length;
    if (model === demoModel && worked < 2) {
      throw new Error(`The loop did not finish. The demo takes two tool steps, and got through ${worked}.`);
    }
    if (isSample) await undoFix(page, workspace.path);
    console.log(`The loop finished. Tool steps: ${results.length}.`);
  });
}

import { browser } from "wxt/browser";
import type { AdapterMeta } from "../../core/adapter/contract.ts";
import { CATALOGUES, type Language, resolveLanguage, translate } from "../../core/i18n/catalogues.ts";
import { type Notice, notice, noticeOf } from "../../core/i18n/notice.ts";
import { checksum } from "../../core/lib/checksum.ts";
import type { ServerSettings } from "../../core/mcp/server-settings.ts";
import { selectsServer, siteOf } from "../../core/settings/selection.ts";
import type { TabView } from "../messages/tab.ts";
import { bundledFor } from "./adapters.ts";
import type { Services } from "./services.ts";
import type { Tab } from "./tab.ts";

const RETRY_MS = 15_000;
const lastTried = new Map<string, number>();

export function serversOf({ settings, rights }: Services, tab: Tab): ServerSettings[] {
  if (!rights.isActive(tab)) return [];
  return settings
    .current()
    .servers.filter(({ id, enabled }) => enabled && selectsServer(rights.selection(tab), id));
}

/** Connects the tab's servers without waiting for them. The tab is refreshed as each one answers. */
export function reachServers(services: Services, tab: Tab): void {
  if (services.rights.isActive(tab)) services.companion.wake();
  for (const { id } of serversOf(services, tab)) {
    const { state } = services.hub.status(id);
    const retry = state === "failed" && Date.now() - (lastTried.get(id) ?? 0) > RETRY_MS;
    if (state !== "idle" && !retry) continue;
    lastTried.set(id, Date.now());
    void services.hub.discover(id);
  }
}

function serverProblem(services: Services, tab: Tab, language: Language): Notice | null {
  for (const { id, name } of serversOf(services, tab)) {
    const status = services.hub.status(id);
    if (status.state !== "failed") continue;
    // The site can read the pill, and a cause's arguments may hold a URL or a server's own output.
    const cause = status.cause.args.length === 0 ? status.cause : notice("pageServerCause");
    return notice("pageServerDown", name, translate(cause, language));
  }
  return null;
}

export async function tabView(services: Services, tab: Tab): Promise<TabView> {
  const script = services.adapters.scriptOf(tab);
  let meta: AdapterMeta | null = null;
  let problem = services.settings.problem;
  try {
    if (script !== null) meta = await services.adapters.metaFor(tab, script);
  } catch (error) {
    problem = noticeOf(error);
  }

  const notes = await services.notes.waiting(tab);
  reachServers(services, tab);
  const { loop, theme, language: chosenLanguage } = services.settings.current();
  const language = resolveLanguage(chosenLanguage, browser.i18n.getUILanguage());
  const instructions = services.rights.instructions(tab, meta?.composerLimit);
  const presetProblem = instructions.presetCut ? notice("pagePresetCut") : null;
  return {
    meta,
    adapterRevision: checksum(script ?? ""),
    isOwnScript: script !== bundledFor(tab.host)?.script,
    lesson: services.lessons.of(tab)?.view ?? null,
    active: meta !== null && services.rights.isActive(tab),
    problem: problem ?? serverProblem(services, tab, language) ?? presetProblem,
    instructions,
    attach: siteOf(services.settings.current(), tab.host).attach ?? true,
    toolCount: services.rights.toolCount(tab),
    notes,
    tabToken: services.memory.read(tab).token,
    // A proof goes round the loop by itself.
    loop: services.lessons.underWay(tab) ? { ...loop, autoSend: true, delaySeconds: 0 } : loop,
    theme,
    messages: Object.fromEntries(
      Object.entries(CATALOGUES[language]).filter(([key]) => !/^(?:panel|repair)/.test(key)),
    ),
  };
}

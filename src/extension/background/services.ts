import { browser } from "wxt/browser";
import { CodeRunner } from "../../core/code-mode/runner.ts";
import { McpHub } from "../../core/mcp/hub.ts";
import type { PillPosition } from "../messages/tab.ts";
import { Adapters, scriptFor } from "./adapters.ts";
import { AnswerClaims } from "./answer-claims.ts";
import { Approvals } from "./approvals/approvals.ts";
import { ConversationStore } from "./conversation-store.ts";
import { openStore } from "./database.ts";
import { stayAwakeFor } from "./keep-awake.ts";
import { Lessons } from "./learn/lessons.ts";
import { rightsWithLessons } from "./learn/rights.ts";
import { Companion } from "./local/companion.ts";
import { CompanionLink } from "./local/link.ts";
import { Notes } from "./notes.ts";
import { openSplitStore, type SplitStore } from "./private-store.ts";
import { hasHostPermission, registerScripts } from "./registration.ts";
import { Activity } from "./runs/activity.ts";
import { CodeMemory } from "./runs/code-memory.ts";
import { KeptResults } from "./runs/kept-results.ts";
import { spawnWorker } from "./sandbox/spawn.ts";
import { openSettings, type SettingsStore } from "./settings-store.ts";
import { TabMemory } from "./tab-memory.ts";
import { announce, refreshTabs } from "./tab-orders.ts";
import { type TabRights, tabRights } from "./tab-rights.ts";

export interface Services {
  settings: SettingsStore;
  hub: McpHub;
  companion: Companion;
  memory: TabMemory;
  rights: TabRights;
  adapters: Adapters;
  lessons: Lessons;
  runner: CodeRunner;
  activity: Activity;
  approvals: Approvals;
  conversations: ConversationStore;
  keptResults: KeptResults;
  notes: Notes;
  claims: AnswerClaims;
  codeMemory: CodeMemory;
  /** By host. */
  pillPositions: SplitStore<PillPosition>;
  /** Forgets what runs have left behind: `state`, cut results, and results that never reached the chat. */
  forgetRuns(): Promise<void>;
}

export async function startServices(): Promise<Services> {
  const link = new CompanionLink();
  const approvals = new Approvals();
  const hub = new McpHub({
    fetch: link.fetch,
    store: openStore("servers"),
    hasPermission: (url) => hasHostPermission(new URL(url).hostname),
    identity: {
      redirectUrl: browser.identity.getRedirectURL(),
      launch: async (url) =>
        (await stayAwakeFor(browser.identity.launchWebAuthFlow({ url, interactive: true }))) ?? "",
    },
    onChange(): void {
      void approvals.marks.observe(hub.manifest());
      announce("servers");
      void refreshTabs();
    },
  });
  const [settings, memory] = await Promise.all([
    openSettings(async (next) => {
      approvals.follow(next);
      await Promise.all([hub.configure(next.servers), registerScripts(next)]);
      announce("settings");
      await refreshTabs();
    }),
    TabMemory.open(),
    approvals.loaded,
  ]);
  await hub.configure(settings.current().servers);
  const lessons = await Lessons.open(settings.current);
  const conversations = new ConversationStore(memory);
  const keptResults = new KeptResults(memory);
  const codeMemory = new CodeMemory();

  return {
    settings,
    hub,
    companion: new Companion(link, settings, hub),
    memory,
    rights: rightsWithLessons(tabRights(settings, hub, memory, conversations), lessons),
    adapters: new Adapters(
      spawnWorker,
      (tab) => lessons.underWay(tab)?.script ?? scriptFor(settings.current(), tab.host),
    ),
    lessons,
    runner: new CodeRunner(spawnWorker),
    activity: new Activity(),
    approvals,
    conversations,
    keptResults,
    notes: new Notes(),
    claims: new AnswerClaims(memory),
    codeMemory,
    pillPositions: openSplitStore("pill-positions", { entries: 100, characters: 10_000 }),
    async forgetRuns(): Promise<void> {
      await Promise.all([codeMemory.clear(), keptResults.clear()]);
    },
  };
}

import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import { panelCommands as spec } from "../../messages/panel.ts";
import { tabCommands } from "../../messages/tab-commands.ts";
import { clearNotification, notifyWaiting } from "../approvals/notifications.ts";
import { undoChanges } from "../approvals/undo.ts";
import { type Command, forPanel, forTabs } from "../dispatcher.ts";
import { stayAwakeFor } from "../keep-awake.ts";
import { announce } from "../tab-orders.ts";

export const RUN_COMMANDS: Command[] = [
  forPanel(spec.runs, (_, { activity }) => activity.entries()),
  forPanel(spec.waitingCount, (_, { activity }) => activity.waiting),
  forPanel(spec.decide, ({ runId, verdict }, { activity }) =>
    activity.live(runId)?.calls.decide(verdict, "panel"),
  ),
  forPanel(spec.stopRun, (runId, { activity }) => activity.live(runId)?.stop()),
  forPanel(spec.clearRuns, async (_, services) => {
    await Promise.all([services.activity.clear(), services.forgetRuns()]);
  }),
  forPanel(spec.undo, async ({ runId, changes }, services) => {
    const run = (await services.activity.entries()).find(({ id }) => id === runId);
    if (!run) throw new NoticeError(notice("folderUndoExpired"));
    return stayAwakeFor(undoChanges(services, run, changes));
  }),

  forPanel(spec.grants, (_, { approvals }) => approvals.grants.list()),
  forPanel(spec.revoke, (ids, { approvals }) => approvals.grants.revoke(ids)),
  forPanel(spec.toolMarks, (serverId, { approvals, hub, settings }) => {
    const stored = settings.current().servers.find(({ id }) => id === serverId);
    const tools = hub.manifest().find(({ id }) => id === serverId)?.tools ?? [];
    return stored ? tools.map((tool) => approvals.marksOf(stored, tool)) : [];
  }),
  forPanel(spec.confirmMarks, async ({ serverId, names }, { approvals, hub }) => {
    await approvals.marks.confirm(serverId, names);
    // The server may have taken a mark back since the panel showed it.
    await approvals.marks.observe(hub.manifest());
    announce("servers");
  }),

  forTabs(tabCommands.undo, (changes, services, tab) => {
    if (siteOf(services.settings.current(), tab.host).approvals === "panel")
      throw new NoticeError(notice("pageUndoInPanel"));
    const callable = services.rights.callable(tab).map(({ id }) => id);
    if (!changes.every(({ serverId }) => callable.includes(serverId)))
      throw new NoticeError(notice("pageUndoNoFolder"));
    return stayAwakeFor(undoChanges(services, tab, changes));
  }),
  forTabs(tabCommands.needsUser, (needs, { settings }, tab) =>
    needs ? notifyWaiting(tab, settings.current()) : clearNotification(tab.id),
  ),
];

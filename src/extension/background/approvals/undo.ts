import { noticeOf } from "../../../core/i18n/notice.ts";
import { undoNote, undoNotice } from "../../../core/workspace/notices.ts";
import { UNDO_METHOD, undoOutcomeSchema } from "../../../core/workspace/protocol.ts";
import type { UndoReport } from "../../messages/approvals.ts";
import type { FolderChange } from "../../messages/run.ts";
import type { Services } from "../services.ts";
import type { Tab } from "../tab.ts";

/** Takes back one run's changes, all or none in each folder, and has the model told. */
export async function undoChanges(
  services: Services,
  chat: Pick<Tab, "host" | "incognito">,
  changes: FolderChange[],
): Promise<UndoReport> {
  const { hub, activity } = services;
  const report: UndoReport = { undone: [], notices: [] };
  for (const serverId of new Set(changes.map((change) => change.serverId))) {
    const own = changes.filter((change) => change.serverId === serverId);
    const ids = own.map(({ id }) => id);
    try {
      const reply = await hub.request(
        serverId,
        UNDO_METHOD,
        { changes: ids },
        { signal: new AbortController().signal },
      );
      const outcome = undoOutcomeSchema.parse(reply);
      report.notices.push(undoNotice(outcome));
      if (outcome.status !== "undone") continue;
      report.undone.push(...ids);
      const alias = services.settings.current().servers.find(({ id }) => id === serverId)?.alias ?? serverId;
      if (own[0] && outcome.paths.length > 0)
        await services.notes.add(chat, {
          conversation: own[0].conversation,
          text: undoNote(alias, outcome.paths),
          undone: ids,
        });
    } catch (error) {
      report.notices.push(noticeOf(error));
    }
  }
  await activity.markUndone(report.undone);
  return report;
}

import { MarkHistory } from "../../../core/approval/mark-history.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import type { Tool } from "../../../core/mcp/types.ts";
import type { Settings } from "../../../core/settings/schema.ts";
import { effectOf, rootOf } from "../../../core/workspace/folder.ts";
import type { ToolMarks } from "../../messages/approvals.ts";
import { openStore } from "../database.ts";
import { Grants } from "./grants.ts";

/** What decides whether a call asks, beside the settings. */
export class Approvals {
  readonly grants = new Grants();
  readonly marks = new MarkHistory(openStore("marks"));
  readonly loaded = Promise.all([this.grants.load(), this.marks.load()]);
  /** Told of every change of the settings: the calls that wait. */
  readonly followers = new Set<() => void>();

  follow({ servers }: Settings): void {
    void this.grants.follow(servers);
    void this.marks.keepOnly(servers.map(({ id }) => id));
    for (const follower of this.followers) follower();
  }

  marksOf(server: ServerSettings, { name, readOnly, openWorld, meta }: Tool): ToolMarks {
    const usedToAsk = this.marks.usedToAsk(server.id, name);
    return { name, readOnly, openWorld, usedToAsk, effect: effectOf(server, meta), root: rootOf(meta) };
  }
}

// Between the page monitor and the content runtime. The page can read and forge all of this, so it holds
// nothing that the page does not have already.
import type { WatchRule } from "../../core/adapter/contract.ts";
import type { Rewrite } from "../../core/adapter/wire.ts";

export type ToMonitor =
  // `watch` is null for a script that names no traffic.
  | { type: "configure"; active: boolean; watch: WatchRule[] | null }
  | { type: "record"; recording: boolean }
  | { type: "release"; id: string; rewrite: Rewrite | null };

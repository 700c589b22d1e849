// What a tab's content runtime is told by the background, and what it reports.

import * as z from "zod/mini";
import type { AdapterMeta } from "../../core/adapter/contract.ts";
import type { LessonView } from "../../core/adapter/learn/lesson-view.ts";
import type { Conversation } from "../../core/attribution/facts.ts";
import type { Attachment } from "../../core/code-mode/types.ts";
import type { Notice } from "../../core/i18n/notice.ts";
import type { Instructions } from "../../core/instructions/build.ts";
import type { LoopSettings, Settings } from "../../core/settings/schema.ts";
import type { Briefing } from "../../core/turn/reminders.ts";
import { noticeSchema } from "./command.ts";

/** Something that the model is told with a conversation's next message. */
export interface ModelNote {
  /** The changes to a folder whose undoing it reports. */
  undone?: string[];
  id: string;
  conversation: string;
  text: string;
}

export interface TabView {
  /** Null when the extension or the site is switched off, or the adapter does not load. */
  meta: AdapterMeta | null;
  /** Changes with the adapter's script. */
  adapterRevision: string;
  /** The script is not a bundled one. */
  isOwnScript: boolean;
  lesson: LessonView | null;
  active: boolean;
  /** Why the model is given less than the user expects. */
  problem: Notice | null;
  instructions: Instructions;
  notes: ModelNote[];
  /** By which a copy of this tab takes over its choice of tools. Null until it has made one. */
  tabToken: string | null;
  toolCount: number;
  /** Files may be uploaded to this site. */
  attach: boolean;
  loop: LoopSettings;
  theme: Settings["theme"];
  /** The catalogue in the user's language, which would otherwise weigh on every page's script. */
  messages: Record<string, string>;
}

/** One that has no address of its own, so that only its messages tell it from others. */
export type KeptConversation = Conversation & { briefing: Briefing | null };

export interface KeptResult {
  files?: Attachment[];
  id: string;
  conversation: string;
  text: string;
}

export const pillPositionSchema = z.object({ right: z.number(), bottom: z.number() });
export type PillPosition = z.infer<typeof pillPositionSchema>;

/** What an earlier page in this tab left for the next one. */
export interface Inheritance {
  results: KeptResult[];
  /** The ids of results that have arrived or were discarded, which a page from the browser's cache may still hold. */
  settled: string[];
  conversations: KeptConversation[];
  draft: string | null;
  pillPosition: PillPosition | null;
}

/** Background to tab. Each is answered with a TabReport. */
export type TabOrder =
  "refresh" | "report" | "stop" | "remind" | "record" | "finish-recording" | "cancel-recording";

export const CHECK_STEPS = ["request", "injection", "answer", "bubbles", "composer", "send"] as const;
export type CheckStep = (typeof CHECK_STEPS)[number];

export const tabReportSchema = z.object({
  /** A step is absent until it has been tried, and then either worked or has a cause. */
  selfCheck: z.partialRecord(z.enum(CHECK_STEPS), z.union([z.literal("ok"), noticeSchema])),
  /** After `record`, the next turn is recorded; `sample` is then the text of its file. */
  recording: z.boolean(),
  sample: z.nullable(z.string()),
  sampleProblem: z.nullable(noticeSchema),
});
export type TabReport = z.infer<typeof tabReportSchema>;

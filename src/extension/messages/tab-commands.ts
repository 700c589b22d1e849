// What a tab may ask of the background. The tab and its host come from the sender.
// The content runtime imports only the types, so these schemas stay out of every page.

import * as z from "zod/mini";
import { recordingSchema } from "../../core/adapter/sample/recording.ts";
import type { Damage } from "../../core/adapter/sent-text.ts";
import {
  type BubblesOutput,
  bubblesInputSchema,
  type ContinueOutput,
  continueInputSchema,
  type RequestOutput,
  requestInputSchema,
  requestSchema,
  responseInputSchema,
} from "../../core/adapter/wire.ts";
import type { PromptChoice, PromptText } from "../../core/prompts/choices.ts";
import { briefingSchema } from "../../core/turn/reminders.ts";
import type { ReadResponses } from "./answers.ts";
import { approvalTabCommands } from "./approvals.ts";
import { command, commandsOf } from "./command.ts";
import { lessonTabCommands } from "./learn.ts";
import type { RunEvent } from "./run.ts";
import { type Inheritance, pillPositionSchema, type TabView } from "./tab.ts";

/** A stretch of code, by its length, and the class that colours it. */
export type CodeSpan = [length: number, className: string | null];

const conversationSchema = z.object({ id: z.string(), briefing: z.nullable(briefingSchema) });
export type StoredConversation = z.infer<typeof conversationSchema>;

const marksSchema = z.array(z.object({ head: z.string(), tail: z.string() })).check(z.maxLength(100));
const keptConversationSchema = z.object({
  id: z.string(),
  address: z.object({ key: z.string(), hasId: z.boolean() }),
  bornHere: z.boolean(),
  sends: z.number(),
  answers: z.number(),
  shown: z.object({ user: marksSchema, assistant: marksSchema }),
  seen: marksSchema,
  briefing: z.nullable(briefingSchema),
});

const claimSchema = z.object({ late: z.boolean(), conversation: z.string(), digest: z.string() });
export type AnswerClaim = z.infer<typeof claimSchema>;

export const tabCommands = commandsOf("tab", {
  /** Takes the token that the page holds from the tab of which this one may be a copy. */
  view: command<TabView>()(z.nullable(z.string())),
  inherit: command<Inheritance>()(z.null()),
  /** Starts the sandboxes ahead of a send. With true, that send will carry the instructions. */
  warm: command()(z.boolean()),
  reportChanged: command()(z.null()),
  settleResult: command()(z.string()),
  unsettleResult: command()(z.string()),
  settleNotes: command()(z.array(z.string())),
  /** The events that bring a page up to date with a run. If it is `over` and none finishes it, its end is unknown. */
  catchUp: command<{ events: RunEvent[]; over: boolean }>()(
    z.object({ runId: z.string(), portClosed: z.boolean() }),
  ),
  /** These two keep windows that hear one stream from running the same answer. */
  spoke: command()(z.null()),
  claimAnswer: command<boolean>()(claimSchema),
  keepConversation: command()(keptConversationSchema),
  leaveDraft: command()(z.string()),
  movePill: command()(pillPositionSchema),
  readConversation: command<StoredConversation | null>()(z.string()),
  saveConversation: command()(z.object({ address: z.string(), conversation: conversationSchema })),
  /** Runs `entrypoints/on-demand-NAME.ts` in the tab. */
  loadScript: command()(z.string().check(z.regex(/^[a-z-]+$/))),
  ...approvalTabCommands,
  ...lessonTabCommands,
  highlight: command<CodeSpan[]>()(z.string()),
  /** Answers with the text of the sample's file. */
  makeSample: command<string>()(recordingSchema),
  transformRequest: command<RequestOutput>()(requestInputSchema),
  extractResponse: command<ReadResponses>()(responseInputSchema),
  cutAnswerNote: command<string | null>()(z.string()),
  compareSent: command<Damage | null>()(
    z.object({ wrote: z.string(), userText: z.nullable(z.string()), request: requestSchema }),
  ),
  /** `unlisted` names the servers whose prompts could not be had. */
  listPrompts: command<{ choices: PromptChoice[]; unlisted: string[] }>()(z.null()),
  writePrompt: command<PromptText>()(
    z.object({
      serverId: z.string(),
      name: z.string(),
      isSkill: z.boolean(),
      args: z.record(z.string(), z.string()),
      room: z.number(),
    }),
  ),
  decorateBubbles: command<BubblesOutput>()(bubblesInputSchema),
  continueConversation: command<ContinueOutput>()(continueInputSchema),
});

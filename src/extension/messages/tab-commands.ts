// What a tab may ask of the background. The tab and its host come from the sender.
// The content runtime imports only the types, so these schemas stay out of every page.
import * as z from "zod/mini";
import { recordingSchema } from "../../core/adapter/sample/recording.ts";
import {
  type BubblesOutput,
  bubblesInputSchema,
  type ContinueOutput,
  continueInputSchema,
  type RequestOutput,
  type ResponseOutput,
  requestInputSchema,
  responseInputSchema,
} from "../../core/adapter/wire.ts";
import { briefingSchema } from "../../core/turn/reminders.ts";
import { command, commandsOf } from "./command.ts";
import { type Inheritance, pillPositionSchema, type TabView } from "./tab.ts";

/** A stretch of code, by its length, and the class that colours it. */
export type CodeSpan = [length: number, className: string | null];

const conversationSchema = z.object({ id: z.string(), briefing: z.nullable(briefingSchema) });
export type Conversation = z.infer<typeof conversationSchema>;

export const tabCommands = commandsOf("tab", {
  view: command<TabView>()(z.null()),
  inherit: command<Inheritance>()(z.null()),
  /** Starts the sandboxes ahead of a send. */
  warm: command()(z.null()),
  reportChanged: command()(z.null()),
  settleResult: command()(z.string()),
  leaveDraft: command()(z.string()),
  movePill: command()(pillPositionSchema),
  readConversation: command<Conversation | null>()(z.string()),
  saveConversation: command()(z.object({ address: z.string(), conversation: conversationSchema })),
  /** Kept out of the page's script until the user asks for a recording. */
  loadRecorder: command()(z.null()),
  /** Runs `entrypoints/on-demand-NAME.ts` in the tab. */
  loadScript: command()(z.string().check(z.regex(/^[a-z-]+$/))),
  highlight: command<CodeSpan[]>()(z.string()),
  /** Answers with the text of the sample's file. */
  makeSample: command<string>()(recordingSchema),
  transformRequest: command<RequestOutput>()(requestInputSchema),
  extractResponse: command<ResponseOutput>()(responseInputSchema),
  decorateBubbles: command<BubblesOutput>()(bubblesInputSchema),
  continueConversation: command<ContinueOutput>()(continueInputSchema),
});

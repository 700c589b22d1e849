// Learning or repairing a site in one tab, which is called a lesson.
import * as z from "zod/mini";
import type { LessonView } from "../../core/adapter/learn/lesson-view.ts";
import { sampleSchema } from "../../core/adapter/sample/format.ts";
import { recordingSchema } from "../../core/adapter/sample/recording.ts";
import type { SampleReport } from "../../core/adapter/sample/verdicts.ts";
import { command, commandsOf } from "./command.ts";
import { CHECK_STEPS } from "./tab.ts";

/** The block that goes round the loop, in a message for the model. */
export interface Proof {
  message: string;
  /** What the block returns. */
  value: string;
}

/** Besides the self-check's steps: the site never seemed done, refused, or its model wrote no such block. */
const failureSchema = z.enum([...CHECK_STEPS, "busy", "limited", "model", "interrupted"]);
export type ProofFailure = z.infer<typeof failureSchema>;

const outcomeSchema = z.object({
  failure: z.nullable(failureSchema),
  /** The bodies of the requests that held the proof. */
  requests: z.array(z.string()),
});
export type ProofOutcome = z.infer<typeof outcomeSchema>;

export const lessonTabCommands = {
  repair: command()(z.null()),
  learnFrom: command<null>()(recordingSchema),
  foundFrame: command()(z.url({ protocol: /^https?$/ })),
  /** Null if this attempt was begun by an earlier page. */
  beginProof: command<Proof | null>()(z.null()),
  endProof: command()(outcomeSchema),
  endLesson: command()(z.null()),
};

const tab = z.object({ id: z.number(), host: z.string() });

export const lessonCommands = commandsOf("panel", {
  lesson: command<LessonView | null>()(tab),
  beginLesson: command()(z.object({ tab, isRepair: z.boolean() })),
  endLesson: command()(tab),
  /** Runs a script that is not installed. */
  trySample: command<SampleReport>()(z.object({ script: z.string(), sample: sampleSchema })),
});

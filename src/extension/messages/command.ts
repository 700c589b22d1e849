import * as z from "zod/mini";
import { type MessageKey, type Notice, NoticeError } from "../../core/i18n/notice.ts";

/** A request to the background. `output` exists only to carry the reply's type. */
export interface CommandSpec<Input, Output> {
  name: string;
  input: z.core.$ZodType<Input>;
  output?: Output;
}

export function command<Output = void>(): <Input>(
  input: z.core.$ZodType<Input>,
) => Omit<CommandSpec<Input, Output>, "name"> {
  return (input) => ({ input });
}

/** Names each command `<caller>.<key>`. */
export function commandsOf<Specs extends Record<string, object>>(
  caller: "tab" | "panel",
  specs: Specs,
): { [Key in keyof Specs]: Specs[Key] & { name: string } } {
  const named = Object.entries(specs).map(([key, spec]) => [key, { ...spec, name: `${caller}.${key}` }]);
  return Object.fromEntries(named);
}

export const envelopeSchema = z.object({ command: z.string(), input: z.optional(z.unknown()) });

export const noticeSchema: z.core.$ZodType<Notice> = z.object({
  key: z.custom<MessageKey>((key) => typeof key === "string"),
  args: z.array(z.string()),
});

export type Reply<Output = unknown> = { ok: true; value: Output } | { ok: false; cause: Notice };

/** A command that failed throws a NoticeError. */
export function unwrapReply<Output>(reply: Reply<Output>): Output {
  if (!reply.ok) throw new NoticeError(reply.cause);
  return reply.value;
}

export const CHANGE_TOPICS = ["settings", "servers", "tabs", "activity"] as const;
export type ChangeTopic = (typeof CHANGE_TOPICS)[number];

/** Background to side panel: ask again for what you show. */
export const changedSchema = z.object({ changed: z.enum(CHANGE_TOPICS) });

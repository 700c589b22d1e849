// What a folder's server and the extension say to each other beyond plain MCP. All of it is optional: it
// rides in `_meta` and in two methods of their own, so any other client sees an ordinary server.
import * as z from "zod";

/** The key in the `_meta` of a tool, of a call and of its result. */
export const FOLDER_META = "chat-plus/workspace";

/** Takes the params of `tools/call` and gives a `Preview`. Being another method, it can never run the call. */
export const PREVIEW_METHOD = "chat-plus/preview";

/** Takes `UndoRequest` and gives an `UndoOutcome`. */
export const UNDO_METHOD = "chat-plus/undo";

/** `stop` only ends a command that was allowed to start. */
export const effectSchema = z.enum(["read", "change", "command", "stop"]);
export type Effect = z.infer<typeof effectSchema>;

export const toolMetaSchema = z.object({ effect: effectSchema, root: z.string().optional() });

/** A model writes only a call's arguments, so it cannot set these. */
export const callMetaSchema = z.object({
  /** Whether the user lets `.env` files and keys be read. */
  secrets: z.boolean().default(false),
  /** The folder for which the user allowed that. Another may be served under the same name by now. */
  root: z.string().optional(),
  /** A preview's token. The call is refused if it would no longer do what the preview showed. */
  expect: z.string().optional(),
});
export type CallMeta = z.infer<typeof callMetaSchema>;

export const resultMetaSchema = z.object({
  /** The change that this call made, by which it can be undone. */
  change: z.string().optional(),
  /** The change that the `undo` tool took back. */
  undid: z.string().optional(),
});
export type ResultMeta = z.infer<typeof resultMetaSchema>;

/** Whole lines around what changes, with LF for every line end. `line` is the first one's number on disk. */
const excerptSchema = z.object({ line: z.number(), before: z.string(), after: z.string() });
export type Excerpt = z.infer<typeof excerptSchema>;

const filePreviewSchema = z.object({
  /** From the folder, with forward slashes. A folder's ends in one. */
  path: z.string(),
  action: z.enum(["create", "modify", "remove", "move"]),
  /** Where a move leads. */
  to: z.string().optional(),
  excerpts: z.array(excerptSchema),
  /** Why the excerpts do not show all of the change. */
  omitted: z.enum(["binary", "size"]).optional(),
  bytesBefore: z.number(),
  bytesAfter: z.number(),
});
export type FilePreview = z.infer<typeof filePreviewSchema>;

/** `asked`: the model asked to run outside it. `missing` and `failed` come with a detail. */
const noSandboxSchema = z.object({
  cause: z.enum(["asked", "platform", "missing", "failed"]),
  detail: z.string().optional(),
});
export type NoSandbox = z.infer<typeof noSandboxSchema>;

export const previewSchema = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("change"),
    root: z.string().optional(),
    token: z.string(),
    files: z.array(filePreviewSchema),
    /** How many more files change than are listed. */
    moreFiles: z.number(),
  }),
  z.object({
    kind: z.literal("command"),
    root: z.string().optional(),
    token: z.string(),
    command: z.string(),
    /** An absolute path. */
    cwd: z.string(),
    /** Absent when the command runs in the sandbox. */
    noSandbox: noSandboxSchema.optional(),
  }),
  /** The call would fail, so there is nothing to ask. The message is for the model. */
  z.object({ kind: z.literal("refused"), message: z.string() }),
]);
export type Preview = z.infer<typeof previewSchema>;

/** In any order. They are taken back newest first, all or none; one that is undone already is passed over. */
export const undoRequestSchema = z.object({ changes: z.array(z.string()).min(1) });
export type UndoRequest = z.infer<typeof undoRequestSchema>;

export const undoOutcomeSchema = z.discriminatedUnion("status", [
  z.object({ status: z.literal("undone"), paths: z.array(z.string()) }),
  /** These files hold later work. */
  z.object({ status: z.literal("conflict"), paths: z.array(z.string()) }),
  z.object({ status: z.literal("expired") }),
  z.object({ status: z.literal("failed"), message: z.string() }),
]);
export type UndoOutcome = z.infer<typeof undoOutcomeSchema>;

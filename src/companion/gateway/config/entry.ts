import { z } from "zod";
import { isRecord } from "../../../core/lib/own.ts";
import type { Command } from "../process-tree.ts";
import { expandHome, expandVariables } from "./variables.ts";

const REMOTE_KEYS = ["url", "httpUrl", "serverUrl"];

/** Other unknown keys belong to other programs. These would start the server without what it needs. */
const MISTAKEN_KEYS: [RegExp, string][] = [
  [/^(?!args$)(args?|argv|arguments)$/i, 'Rename it to "args".'],
  [/^(?!env$)(envs?|environment)$/i, 'Rename it to "env".'],
  [/^envFile$/, 'Put its variables under "env".'],
];

const COMMAND_RULE = 'must be the program to run, such as "npx"';

/** In "C:\new\temp", JSON reads a line break and a tab. */
const SWALLOWED_BACKSLASH = /^[A-Za-z]:.*[\b\f\n\r\t]/;

function text(rule: string): z.ZodString {
  return z
    .string(rule)
    .refine((value) => !SWALLOWED_BACKSLASH.test(value), 'has a single backslash: write "\\\\" or "/"');
}

const scalar = z.preprocess(
  (value) => (typeof value === "number" || typeof value === "boolean" ? String(value) : value),
  text("must be text in quotes"),
);

const entrySchema = z.object({
  command: text(COMMAND_RULE).trim().min(1, COMMAND_RULE),
  args: z.array(scalar, 'must be a list, such as ["-y", "a-server"]').nullish(),
  env: z.record(z.string(), scalar, 'must be an object, such as { "NAME": "value" }').nullish(),
  cwd: text("must be the path of a folder").nullish(),
  disabled: z.boolean("must be true or false").nullish(),
  enabled: z.boolean("must be true or false").nullish(),
});

function expandPath(value: string): string {
  return expandHome(expandVariables(value));
}

/** The command of a config's entry; undefined if it is switched off. Throws an Error with the key and the fix. */
export function readEntry(value: unknown): Command | undefined {
  if (!isRecord(value)) throw new Error('It must be an object with a "command".');
  if (value.disabled === true || value.enabled === false) return undefined;
  if (!value.command && REMOTE_KEYS.some((key) => value[key])) {
    throw new Error("It has a URL, and so needs no gateway. Add it in the extension, under Tools.");
  }
  for (const [pattern, fix] of MISTAKEN_KEYS) {
    const key = Object.keys(value).find((candidate) => pattern.test(candidate));
    if (key) throw new Error(`The key "${key}" is not supported. ${fix}`);
  }

  const parsed = entrySchema.safeParse(value);
  if (!parsed.success) {
    throw new Error(
      parsed.error.issues.map(({ path, message }) => `"${z.core.toDotPath(path)}" ${message}.`).join(" "),
    );
  }
  const { command, args, env, cwd } = parsed.data;
  return {
    command: expandPath(command),
    args: (args ?? []).map(expandPath),
    env: Object.fromEntries(
      Object.entries(env ?? {}).map(([name, written]) => [name, expandVariables(written)]),
    ),
    ...(cwd && { cwd: expandPath(cwd) }),
  };
}

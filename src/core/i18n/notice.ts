import type english from "./en/index.ts";

export type MessageKey = keyof typeof english;

/** A message for the user, translated where it is shown. `args` fill `$1` to `$9`. */
export interface Notice {
  key: MessageKey;
  args: string[];
}

export function notice(key: MessageKey, ...args: (string | number)[]): Notice {
  return { key, args: args.map(String) };
}

/** A failure whose cause and fix are known. */
export class NoticeError extends Error {
  readonly notice: Notice;

  constructor(cause: Notice) {
    super([cause.key, ...cause.args].join(": "));
    this.notice = cause;
  }
}

export function noticeOf(error: unknown): Notice {
  if (error instanceof NoticeError) return error.notice;
  return notice("unexpectedError", error instanceof Error ? error.message : String(error));
}

export function fillTemplate(template: string, args: readonly (string | number)[]): string {
  return template.replace(/\$([1-9])/g, (_, position: string) => String(args[Number(position) - 1] ?? ""));
}

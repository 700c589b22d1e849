import { browser } from "wxt/browser";
import type { AdapterHooks } from "../../core/adapter/wire.ts";
import { NoticeError, notice } from "../../core/i18n/notice.ts";
import { type CommandSpec, type Reply, unwrapReply } from "../messages/command.ts";
import type { tabCommands } from "../messages/tab-commands.ts";
import { delay } from "./timing.ts";

type Commands = typeof tabCommands;
type InputOf<Key extends keyof Commands> =
  Commands[Key] extends CommandSpec<infer Input, unknown> ? Input : never;
type OutputOf<Key extends keyof Commands> =
  Commands[Key] extends CommandSpec<unknown, infer Output> ? Output : never;

/** After an update or removal of the extension, Chrome leaves this script running with nothing behind it. */
export function isOrphaned(): boolean {
  return !browser.runtime?.id;
}

/** A background that is stopping takes no messages for a moment. No command has an effect that a retry would repeat. */
const RETRIES_MS = [0, 100, 400, 1000, 2000];

export async function ask<Key extends keyof Commands>(key: Key, input: InputOf<Key>): Promise<OutputOf<Key>> {
  for (let attempt = 0; ; attempt++) {
    if (isOrphaned()) throw new NoticeError(notice("pageOrphaned"));
    const reply: Reply<OutputOf<Key>> | undefined = await browser.runtime
      .sendMessage({ command: `tab.${key}`, input })
      .catch(() => undefined);
    if (reply) return unwrapReply(reply);
    const waitMs = RETRIES_MS[attempt];
    if (waitMs === undefined) throw new NoticeError(notice("pageUnreachable"));
    await delay(waitMs, new AbortController().signal);
  }
}

/** For commands whose failure costs only a convenience. */
export function tell<Key extends keyof Commands>(key: Key, input: InputOf<Key>): void {
  ask(key, input).catch(() => undefined);
}

export const remoteHooks: AdapterHooks = {
  transformRequest: (input) => ask("transformRequest", input),
  extractResponse: (input) => ask("extractResponse", input),
  decorateBubbles: (input) => ask("decorateBubbles", input),
  continueConversation: (input) => ask("continueConversation", input),
};

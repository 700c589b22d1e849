import { type Browser, browser } from "wxt/browser";
import * as z from "zod/mini";
import { NoticeError, notice, noticeOf } from "../../core/i18n/notice.ts";
import { type CommandSpec, envelopeSchema, type Reply } from "../messages/command.ts";
import type { Services } from "./services.ts";
import { type Tab, tabOf } from "./tab.ts";

type Sender = Browser.runtime.MessageSender;

export interface Command {
  name: string;
  run(input: unknown, sender: Sender, services: Services): unknown;
}

/** The welcome page is the panel with another face. */
function isPanel({ url }: Sender): boolean {
  return ["sidepanel", "welcome"].some((page) => url?.startsWith(`${location.origin}/${page}.html`));
}

function parseInput<Input>(spec: CommandSpec<Input, unknown>, input: unknown): Input {
  const parsed = z.safeParse(spec.input, input);
  if (!parsed.success)
    throw new NoticeError(notice("commandMalformed", spec.name, z.prettifyError(parsed.error)));
  return parsed.data;
}

export function forTabs<Input, Output>(
  spec: CommandSpec<Input, Output>,
  handle: (input: Input, services: Services, tab: Tab) => NoInfer<Output | Promise<Output>>,
): Command {
  return {
    name: spec.name,
    run(input, sender, services): unknown {
      const tab = tabOf(sender);
      if (!tab) throw new NoticeError(notice("commandForbidden", spec.name));
      return handle(parseInput(spec, input), services, tab);
    },
  };
}

export function forPanel<Input, Output>(
  spec: CommandSpec<Input, Output>,
  handle: (input: Input, services: Services) => NoInfer<Output | Promise<Output>>,
): Command {
  return {
    name: spec.name,
    run(input, sender, services): unknown {
      if (!isPanel(sender)) throw new NoticeError(notice("commandForbidden", spec.name));
      return handle(parseInput(spec, input), services);
    },
  };
}

/** Listens at once, as a waking service worker must; commands wait for `ready`. */
export function dispatchCommands(commands: Command[], ready: Promise<Services>): void {
  const byName = new Map(commands.map((entry) => [entry.name, entry]));

  async function reply(name: string, input: unknown, sender: Sender): Promise<Reply> {
    try {
      const entry = byName.get(name);
      if (!entry) throw new NoticeError(notice("commandForbidden", name));
      return { ok: true, value: await entry.run(input, sender, await ready) };
    } catch (error) {
      return { ok: false, cause: noticeOf(error) };
    }
  }

  browser.runtime.onMessage.addListener((message, sender, respond) => {
    const envelope = envelopeSchema.safeParse(message);
    if (!envelope.success) return false;
    void reply(envelope.data.command, envelope.data.input, sender).then(respond);
    return true;
  });
}

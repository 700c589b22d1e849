import { NoticeError, notice } from "../../../core/i18n/notice.ts";
import { companionUrl, isCompanionUrl } from "../../../core/local/address.ts";
import { applyEdit } from "../../../core/settings/edits.ts";
import { needsSetup, companionCommands as spec } from "../../messages/companion.ts";
import { type Command, forPanel } from "../dispatcher.ts";
import type { Services } from "../services.ts";

function relayServer(id: string, { companion, settings }: Services): Promise<void> {
  return companion.change(async () => {
    const server = settings.current().servers.find((stored) => stored.id === id);
    if (!server) throw new NoticeError(notice("serverDisabled"));
    if (isCompanionUrl(server.url)) return;
    const { name, url, transport, headers, oauthClient } = server;
    const entry = { name, url, transport, headers, enabled: true, ...(oauthClient && { oauthClient }) };
    const [key = ""] = await companion.ask("addEntries", [entry]);
    const change = {
      url: companionUrl(key),
      transport: "streamable-http",
      headers: {},
      oauthClient: null,
    } as const;
    await settings.update((current) => applyEdit(current, { type: "server", id, change }));
  });
}

function removeServer(
  { id, path }: { id: string; path?: string },
  { companion, settings }: Services,
): Promise<void> {
  return companion.change(async () => {
    const url = settings.current().servers.find((stored) => stored.id === id)?.url ?? "";
    // With no companion there is nothing left to tell.
    if (isCompanionUrl(url) && !needsSetup(companion.status)) {
      await companion.ask("remove", { key: url.slice(companionUrl("").length), path });
    }
    if (path === undefined)
      await settings.update((current) => applyEdit(current, { type: "remove-server", id }));
  });
}

export const COMPANION_COMMANDS: Command[] = [
  forPanel(spec.companionStatus, (_, { companion }) => {
    companion.wake();
    return companion.status;
  }),
  forPanel(spec.restartCompanion, (_, { companion }) => companion.restart()),
  forPanel(spec.addFolder, async (input, { companion }) => {
    await companion.change(() => companion.ask("addFolder", input));
  }),
  forPanel(spec.addSkills, (input, { companion }) =>
    companion.change(() => companion.ask("addSkills", input)),
  ),
  forPanel(spec.addEntries, async (entries, { companion }) => {
    await companion.change(() => companion.ask("addEntries", entries));
  }),
  forPanel(spec.relayServer, relayServer),
  forPanel(spec.removeServer, removeServer),
  forPanel(spec.listFolder, (input, { companion }) => companion.ask("listFolder", input)),
  forPanel(spec.findConfigs, (_, { companion }) => companion.ask("findConfigs", null)),
  forPanel(spec.findSkills, (_, { companion }) => companion.ask("findSkills", null)),
];

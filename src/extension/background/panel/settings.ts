import bundledAdapters from "virtual:bundled-adapters";
import { checkScript } from "../../../core/adapter/check/check.ts";
import { isError } from "../../../core/adapter/check/findings.ts";
import { describeChanges } from "../../../core/settings/backup/changes.ts";
import { mergeBackup } from "../../../core/settings/backup/merge.ts";
import { readBackup } from "../../../core/settings/backup/read.ts";
import { sameAddress } from "../../../core/settings/backup/secrets.ts";
import { applyEdit } from "../../../core/settings/edits.ts";
import { type ImportPreview, type Overview, panelCommands as spec } from "../../messages/panel.ts";
import { hostsWithAdapter } from "../adapters.ts";
import { type Command, forPanel } from "../dispatcher.ts";
import { stayAwakeFor } from "../keep-awake.ts";
import { hasHostPermission } from "../registration.ts";
import type { Services } from "../services.ts";

async function overview(_: null, { settings }: Services): Promise<Overview> {
  const hosts = hostsWithAdapter(settings.current());
  const permitted = await Promise.all(hosts.map(hasHostPermission));
  return {
    settings: settings.current(),
    problem: settings.problem,
    bundled: bundledAdapters.map(({ id, meta }) => ({
      id,
      name: meta.adapterName,
      version: meta.adapterVersion ?? "",
      hosts: meta.hosts ?? [],
    })),
    withoutAccess: hosts.filter((_, index) => !permitted[index]),
  };
}

async function previewImport(text: string, { settings, adapters }: Services): Promise<ImportPreview> {
  const backup = readBackup(text);
  const merged = mergeBackup(settings.current(), backup);
  const brokenAdapters: ImportPreview["brokenAdapters"] = [];
  for (const [host, { script }] of backup.sites) {
    if (!script) continue;
    const { findings } = await checkScript(script, (source, use) => adapters.withScript(source, use));
    const finding = findings.find(isError);
    if (finding) brokenAdapters.push({ host, finding });
  }
  const servers = backup.servers.filter(({ enabled }) => enabled !== false);
  return {
    changes: describeChanges(settings.current(), merged),
    hosts: [
      ...servers.map(({ url }) => new URL(url).hostname),
      ...hostsWithAdapter({ ...merged, enabled: true }).filter((host) => backup.sites.has(host)),
    ],
    brokenAdapters,
  };
}

async function applyImport(text: string, { settings, hub }: Services): Promise<string[]> {
  const backup = readBackup(text);
  const { servers } = await settings.update((current) => mergeBackup(current, backup));
  const ids = servers
    .filter(
      ({ enabled, url }) => enabled && backup.servers.some((imported) => sameAddress(imported.url, url)),
    )
    .map(({ id }) => id);
  await stayAwakeFor(Promise.all(ids.map((id) => hub.discover(id))));
  return ids;
}

export const SETTINGS_COMMANDS: Command[] = [
  forPanel(spec.overview, overview),
  forPanel(spec.edit, async (edit, { settings }) => {
    await settings.update((current) => applyEdit(current, edit));
  }),
  forPanel(spec.startOver, (_, { settings }) => settings.startOver()),
  forPanel(spec.previewImport, previewImport),
  forPanel(spec.applyImport, applyImport),
];

import { type Notice, notice } from "../../i18n/notice.ts";
import { own } from "../../lib/own.ts";
import type { ServerSettings } from "../../mcp/server-settings.ts";
import { DEFAULT_SITE } from "../defaults.ts";
import type { Settings, SiteSettings } from "../schema.ts";
import { missingSecrets } from "./secrets.ts";

export interface Change {
  kind: "add" | "update";
  subject: Notice;
  details: Notice[];
}

function differ(before: unknown, after: unknown): boolean {
  return JSON.stringify(before) !== JSON.stringify(after);
}

function changedFields<Fields extends object>(before: Fields, after: Fields): (keyof Fields)[] {
  return (Object.keys(after) as (keyof Fields)[]).filter((field) => differ(before[field], after[field]));
}

function serverChanges(before: ServerSettings | undefined, after: ServerSettings): Change[] {
  if (before && changedFields(before, after).length === 0) return [];
  const { origin, pathname } = new URL(after.url);
  const details = [notice("changeAddress", origin + pathname)];
  if (before && differ(before.headers, after.headers)) details.push(notice("changeHeaders"));
  if (before && differ(before.tools, after.tools)) details.push(notice("changeTools"));
  if (!after.enabled) details.push(notice("changeSwitchedOff"));
  const allowed = Object.keys(after.policies).filter(
    (tool) => after.policies[tool] === "allow" && before?.policies[tool] !== "allow",
  );
  if (allowed.length > 0) details.push(notice("changeAllowed", allowed.join(", ")));
  if (after.policy === "allow" && before?.policy !== "allow") details.push(notice("changeAllAllowed"));
  if (after.folder && differ(before?.folder, after.folder)) {
    if (after.folder.mode !== "ask") details.push(notice(`changeFolder_${after.folder.mode}`));
    if (after.folder.secrets) details.push(notice("changeFolderSecrets"));
  }
  const missing = missingSecrets(after);
  if (missing.length > 0) details.push(notice("changeMissingSecrets", missing.join(", ")));
  return [{ kind: before ? "update" : "add", subject: notice("changeServer", after.name), details }];
}

function siteChanges(host: string, stored: SiteSettings | undefined, after: SiteSettings): Change[] {
  if (stored && changedFields(stored, after).length === 0) return [];
  const before = stored ?? DEFAULT_SITE;
  const details: Notice[] = [];
  if (before.script !== after.script) {
    details.push(notice(before.script === null ? "changeScript" : "changeScriptReplaced"));
  }
  if (before.approvals === "panel" && after.approvals !== "panel")
    details.push(notice("changePageApprovals"));
  if (before.attach === false && after.attach !== false) details.push(notice("changeAttach"));
  if (!after.enabled) details.push(notice("changeSwitchedOff"));
  else if (differ(before.defaults, after.defaults)) {
    const whenActive = after.defaults.tools === "all" ? "changeSiteAllTools" : "changeSiteSomeTools";
    details.push(notice(after.defaults.active ? whenActive : "changeSiteInactive"));
  }
  return [{ kind: stored ? "update" : "add", subject: notice("changeSite", host), details }];
}

function generalChanges(before: Settings, after: Settings): Change[] {
  const { loop } = after;
  const details: Notice[] = [];
  if (before.enabled !== after.enabled) details.push(notice(after.enabled ? "changeOn" : "changeOff"));
  if (before.theme !== after.theme) details.push(notice("changeTheme"));
  if (before.language !== after.language) details.push(notice("changeLanguage"));
  for (const field of changedFields(before.loop, loop)) {
    if (field === "autoSend") details.push(notice(loop.autoSend ? "changeAutoSend" : "changeFillOnly"));
    else details.push(notice(`change_${field}`, loop[field] ?? ""));
  }
  return details.length > 0 ? [{ kind: "update", subject: notice("changeGeneral"), details }] : [];
}

/** What the user reads before confirming an import. It never shows a secret. */
export function describeChanges(before: Settings, after: Settings): Change[] {
  const servers = after.servers.flatMap((server) =>
    serverChanges(
      before.servers.find(({ id }) => id === server.id),
      server,
    ),
  );
  const presets = after.presets.flatMap((preset): Change[] => {
    const stored = before.presets.find(({ id }) => id === preset.id);
    if (stored && changedFields(stored, preset).length === 0) return [];
    return [{ kind: stored ? "update" : "add", subject: notice("changePreset", preset.name), details: [] }];
  });
  const sites = Object.entries(after.sites).flatMap(([host, site]) =>
    siteChanges(host, own(before.sites, host), site),
  );
  return [...servers, ...sites, ...presets, ...generalChanges(before, after)];
}

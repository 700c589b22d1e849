import type { SiteSettings } from "../../../core/settings/schema.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import type { BundledAdapter, Overview } from "../../messages/panel.ts";

/** A host with an adapter: the user's script, a bundled one, or the first in place of the second. */
export interface HostAdapter {
  host: string;
  name: string;
  site: SiteSettings;
  bundled: BundledAdapter | undefined;
  /** The bundled adapter that the script was copied from, if that has changed since. */
  newer: BundledAdapter | undefined;
  lacksAccess: boolean;
}

export function adapterFor(
  { settings, bundled: all, withoutAccess }: Overview,
  host: string,
): HostAdapter | null {
  const site = siteOf(settings, host);
  const bundled = all.find(({ hosts }) => hosts.includes(host));
  if (!bundled && site.script === null) return null;
  const source = all.find(({ id }) => id === site.copiedFrom?.id);
  const newer = source?.version === site.copiedFrom?.version ? undefined : source;
  return {
    host,
    name: bundled?.name ?? host,
    site,
    bundled,
    newer,
    lacksAccess: withoutAccess.includes(host),
  };
}

/** The user's own hosts first, then the bundled ones by name. */
export function allAdapters(overview: Overview): HostAdapter[] {
  const hosts = new Set([
    ...Object.keys(overview.settings.sites),
    ...overview.bundled.flatMap((adapter) => adapter.hosts),
  ]);
  return [...hosts]
    .flatMap((host) => adapterFor(overview, host) ?? [])
    .sort((a, b) => Number(Boolean(a.bundled)) - Number(Boolean(b.bundled)) || a.name.localeCompare(b.name));
}

import type { MouseEvent, ReactNode } from "react";
import { browser } from "wxt/browser";
import { usePanel } from "../state/panel.ts";

/** A link to each site that has a bundled adapter. The site opens once `prepare` is done. */
export function SiteLinks({ prepare }: { prepare?(hosts: string[]): Promise<void> }): ReactNode {
  const { bundled, attempt } = usePanel();
  const sites = bundled.toSorted((a, b) => a.name.localeCompare(b.name));

  function open(event: MouseEvent<HTMLAnchorElement>, hosts: string[]): void {
    if (!prepare || event.button > 1) return;
    event.preventDefault();
    const { href: url } = event.currentTarget;
    attempt(prepare(hosts).then(() => browser.tabs.create({ url })));
  }

  return (
    <div className="actions chips">
      {sites.map(
        ({ id, name, hosts }) =>
          hosts[0] && (
            <a
              key={id}
              className="chip"
              href={`https://${hosts[0]}/`}
              target="_blank"
              rel="noreferrer"
              onClick={(event) => open(event, hosts)}
              onAuxClick={(event) => open(event, hosts)}
              data-testid="site-link"
              data-host={hosts[0]}
            >
              {name}
            </a>
          ),
      )}
    </div>
  );
}

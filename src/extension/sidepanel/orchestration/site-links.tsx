import type { ReactNode } from "react";
import { usePanel } from "../state/panel.ts";

/** A link to each site that has a bundled adapter. */
export function SiteLinks({ onOpen }: { onOpen?(hosts: string[]): void }): ReactNode {
  const sites = usePanel().bundled.toSorted((a, b) => a.name.localeCompare(b.name));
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
              onClick={() => onOpen?.(hosts)}
              onAuxClick={({ button }) => button === 1 && onOpen?.(hosts)}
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

import type { ReactNode } from "react";
import { PanelOnlySwitch } from "../policy/panel-only-switch.tsx";
import type { HostAdapter } from "./adapters.ts";
import { AttachSwitch } from "./attach-switch.tsx";

/** What Chat Plus may do on a site, in every tab. */
export function SiteSwitches({ adapter }: { adapter: HostAdapter }): ReactNode {
  return (
    <>
      <PanelOnlySwitch host={adapter.host} />
      <AttachSwitch adapter={adapter} />
    </>
  );
}

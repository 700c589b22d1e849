import { Route } from "lucide-react";
import type { ReactNode } from "react";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { companionCommands, needsSetup } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { FieldError } from "../ui/field.tsx";
import { useAction } from "../use-action.ts";
import { SetupHint } from "./setup-hint.tsx";

/** For a server that refuses a browser: the gateway reaches it instead. */
export function RelayButton({ server }: { server: ServerSettings }): ReactNode {
  const t = useTranslate();
  const action = useAction();
  if (needsSetup(usePanel().companion)) return <SetupHint />;
  return (
    <>
      <div className="actions">
        <Button
          look="primary"
          icon={Route}
          busy={action.busy}
          onClick={() => action.run(() => ask(companionCommands.relayServer, server.id))}
          data-testid="server-relay"
        >
          {t("panelLocalRelay")}
        </Button>
      </div>
      <FieldError error={action.error} />
    </>
  );
}

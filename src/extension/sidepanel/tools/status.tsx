import { KeyRound, RotateCw, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { isAtGateway } from "../../../core/mcp/pairing.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { panelCommands } from "../../messages/panel.ts";
import { RelayButton } from "../local/relay.tsx";
import { askForAccess } from "../state/access.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { toolCount, useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout } from "../ui/callout.tsx";
import { FieldError } from "../ui/field.tsx";
import { Switch } from "../ui/switch.tsx";
import { useAction } from "../use-action.ts";

/** A 403 often does not say that it is about Origin, and many services register only loopback redirects. */
const MAY_REFUSE_BROWSERS: MessageKey[] = [
  "serverRefusesOrigin",
  "serverForbidden",
  "serverRefusesRegistration",
];

interface ServerProps {
  server: ServerSettings;
}

export function StatusLine({ server }: ServerProps): ReactNode {
  const t = useTranslate();
  const state = usePanel().serverStates.get(server.id);
  let [tone, text] = ["warning", t("panelConnecting")];
  if (!server.enabled) [tone, text] = ["neutral", t("panelSwitchedOff")];
  else if (state?.status.state === "failed") [tone, text] = ["error", t("panelNotConnected")];
  else if (state?.status.state === "connected") {
    [tone, text] = ["success", t("panelConnected", toolCount(t, state.tools.length))];
  }
  return (
    <span className="hint clip" data-testid="server-status">
      <span className={`dot ${tone}`} />
      {text}
    </span>
  );
}

export function ServerSwitch({ server }: ServerProps): ReactNode {
  const t = useTranslate();
  const { change } = usePanel();
  return (
    <Switch
      label={t("panelUse", server.name)}
      checked={server.enabled}
      onChange={(enabled) => change({ type: "server", id: server.id, change: { enabled } })}
      testId="server-switch"
    />
  );
}

/** The cause of a failure, with the one button that may mend it. */
export function ServerFailure({ server }: ServerProps): ReactNode {
  const t = useTranslate();
  const action = useAction();
  const status = usePanel().serverStates.get(server.id)?.status;
  if (!server.enabled || status?.state !== "failed") return null;

  const remedy = {
    "sign-in": { icon: KeyRound, label: t("panelSignIn"), work: () => ask(panelCommands.signIn, server.id) },
    permission: {
      icon: ShieldCheck,
      label: t("panelAllowAccess"),
      work: () => askForAccess([new URL(status.origin ?? server.url).hostname]),
    },
    retry: {
      icon: RotateCw,
      label: t("panelTryAgain"),
      work: () => ask(panelCommands.testServer, server.id),
    },
  }[status.needs ?? "retry"];
  return (
    <Callout tone={status.needs ? "warning" : "error"}>
      <p className="prose" data-testid="server-cause">
        {t(status.cause)}
      </p>
      {MAY_REFUSE_BROWSERS.includes(status.cause.key) && !isAtGateway(server.url) && (
        <RelayButton server={server} />
      )}
      <div className="actions">
        <Button
          icon={remedy.icon}
          busy={action.busy}
          onClick={() => action.run(remedy.work)}
          data-testid={`server-${status.needs ?? "retry"}`}
        >
          {remedy.label}
        </Button>
      </div>
      <FieldError error={action.error} />
    </Callout>
  );
}

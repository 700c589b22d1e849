import { RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { isCompanionUrl } from "../../../core/local/address.ts";
import { companionCommands, needsSetup } from "../../messages/companion.ts";
import { panelCommands } from "../../messages/panel.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Button } from "../ui/button.tsx";
import { Callout, type Tone } from "../ui/callout.tsx";
import { CodeBlock } from "../ui/code-block.tsx";
import { FieldError } from "../ui/field.tsx";
import { useAction } from "../use-action.ts";
import { sharedOutages } from "./outages.ts";
import { SetupHint } from "./setup-hint.tsx";

interface NoticeProps {
  tone: Tone;
  verb: string;
  onClick(): Promise<unknown>;
  children: ReactNode;
}

function GatewayNotice({ tone, verb, onClick, children }: NoticeProps): ReactNode {
  const action = useAction();
  return (
    <Callout tone={tone} testId="gateway-notice">
      {children}
      <div className="actions">
        <Button
          icon={RotateCw}
          busy={action.busy}
          onClick={() => action.run(onClick)}
          data-testid="gateway-retry"
        >
          {verb}
        </Button>
      </div>
      <FieldError error={action.error} />
    </Callout>
  );
}

/** Says nothing to someone who has never run the setup. */
export function CompanionNotice(): ReactNode {
  const t = useTranslate();
  const { companion, settings } = usePanel();
  const restart = (): Promise<void> => ask(companionCommands.restartCompanion, null);

  if (needsSetup(companion)) {
    const names = settings.servers.flatMap(({ name, url, enabled }) =>
      enabled && isCompanionUrl(url) ? name : [],
    );
    if (names.length === 0) return null;
    return (
      <Callout tone="warning" testId="gateway-notice">
        <p>{t("panelLocalGone", names.join(", "))}</p>
        <SetupHint />
      </Callout>
    );
  }
  const reason =
    companion.state === "failed" ? companion.reason : companion.state === "ready" && companion.problem;
  if (reason) {
    return (
      <GatewayNotice tone="error" verb={t("panelTryAgain")} onClick={restart}>
        <p>{t("panelLocalFailed")}</p>
        <CodeBlock label={t("panelLocalReason")} text={reason} testId="gateway-reason" />
      </GatewayNotice>
    );
  }
  if (companion.state !== "ready" || !companion.outdated) return null;
  return (
    <GatewayNotice tone="info" verb={t("panelLocalRestart")} onClick={restart}>
      <p>{t("panelLocalOutdated")}</p>
    </GatewayNotice>
  );
}

/** One notice for each gateway that is down, in place of one for each of its servers. */
export function GatewayNotices(): ReactNode {
  const t = useTranslate();
  const panel = usePanel();
  return (
    <>
      <CompanionNotice />
      {sharedOutages(panel).map(({ host, cause, servers }) => (
        <GatewayNotice
          key={`${host} ${cause.key}`}
          tone="error"
          verb={t("panelTryAgain")}
          onClick={() => Promise.all(servers.map(({ id }) => ask(panelCommands.testServer, id)))}
        >
          <p className="label">{t("panelGatewayDown", host, servers.map(({ name }) => name).join(", "))}</p>
          <p data-testid="server-cause">{t(cause)}</p>
          {panel.companion.state === "absent" && <p className="hint">{t("panelGatewayNoTerminal")}</p>}
        </GatewayNotice>
      ))}
    </>
  );
}

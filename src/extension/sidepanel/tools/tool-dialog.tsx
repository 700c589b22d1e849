import type { ReactNode } from "react";
import { type Policy, policySchema } from "../../../core/mcp/server-settings.ts";
import { panelCommands } from "../../messages/panel.ts";
import { useLive } from "../state/use-live.ts";
import { useTranslate } from "../translate.ts";
import { ErrorCallout } from "../ui/callout.tsx";
import { ScriptBlock } from "../ui/code-block.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { Segmented } from "../ui/segmented.tsx";
import { TryTool } from "./try-tool.tsx";

interface ToolDialogProps {
  serverId: string;
  name: string;
  policy: Policy;
  onPolicy(policy: Policy): void;
  onClose(): void;
}

export function ToolDialog({ serverId, name, policy, onPolicy, onClose }: ToolDialogProps): ReactNode {
  const t = useTranslate();
  const { value: details, error } = useLive(panelCommands.describeTool, { serverId, name });
  return (
    <Dialog title={name} onClose={onClose}>
      {details?.description && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
        <p className="muted prose" tabIndex={0}>
          {details.description}
        </p>
      )}
      <div>
        <Segmented
          label={t("panelPolicy")}
          value={policy}
          options={policySchema.options.map((value) => ({ value, label: t(`panelPolicy_${value}`) }))}
          onChange={onPolicy}
          testId="policy"
        />
        <p className="hint below">{t(`panelPolicyHint_${policy}`)}</p>
      </div>
      <ErrorCallout error={error} />
      {details && (
        <>
          <ScriptBlock label={t("panelSignature")} text={details.signature} testId="tool-signature" />
          <TryTool serverId={serverId} name={name} inputSchema={details.inputSchema} />
        </>
      )}
    </Dialog>
  );
}

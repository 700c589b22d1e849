import type { ReactNode } from "react";
import { browser } from "wxt/browser";
import { isAtGateway } from "../../../core/mcp/pairing.ts";
import { RELAY_REDIRECT_URL } from "../../../core/mcp/relayed.ts";
import { useTranslate } from "../translate.ts";
import { CodeBlock } from "../ui/code-block.tsx";
import { Field, SecretInput, TextField } from "../ui/field.tsx";
import type { DraftErrors, ServerDraft } from "./server-draft.ts";

/** For a server behind the gateway, it is the gateway that signs in. */
function redirectUrlFor(address: string): string {
  return isAtGateway(address) ? RELAY_REDIRECT_URL : browser.identity.getRedirectURL();
}

interface OwnClientProps {
  draft: ServerDraft;
  errors: DraftErrors;
  /** Whether the fields show at first. Few services need them. */
  open: boolean;
  onChange(change: Partial<ServerDraft>): void;
}

/** The OAuth client that the user has registered with a service that takes no other. */
export function OwnClientFields({ draft, errors, open, onChange }: OwnClientProps): ReactNode {
  const t = useTranslate();
  return (
    <details open={open}>
      <summary data-testid="server-client">{t("panelOwnClient")}</summary>
      <div className="stack">
        <p className="hint">{t("panelOwnClientHint")}</p>
        <CodeBlock
          label={t("panelRedirectUrl")}
          text={redirectUrlFor(draft.url.trim())}
          testId="server-redirect-url"
        />
        <TextField
          label={t("panelClientId")}
          value={draft.clientId}
          error={errors.clientId}
          onChange={(clientId) => onChange({ clientId })}
          data-testid="server-client-id"
        />
        <Field label={t("panelClientSecret")}>
          {(control) => (
            <SecretInput
              {...control}
              value={draft.clientSecret}
              onChange={(clientSecret) => onChange({ clientSecret })}
              data-testid="server-client-secret"
            />
          )}
        </Field>
      </div>
    </details>
  );
}

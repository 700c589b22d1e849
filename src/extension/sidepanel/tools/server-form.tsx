import { type ReactNode, useState } from "react";
import { isCompanionUrl } from "../../../core/local/address.ts";
import type { ServerSettings } from "../../../core/mcp/server-settings.ts";
import { askForAccess } from "../state/access.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { Dialog } from "../ui/dialog.tsx";
import { TextField } from "../ui/field.tsx";
import { Form } from "../ui/form.tsx";
import { Segmented } from "../ui/segmented.tsx";
import { SwitchRow } from "../ui/switch.tsx";
import { HeaderRows } from "./header-rows.tsx";
import { OwnClientFields } from "./own-client.tsx";
import { type DraftErrors, draftOf, readDraft, type ServerDraft } from "./server-draft.ts";

export const TRANSPORT_NAMES = { "streamable-http": "Streamable HTTP", sse: "SSE" };

/** Adds a server by hand, or edits `server`. */
export function ServerDialog({ server, onClose }: { server?: ServerSettings; onClose(): void }): ReactNode {
  const t = useTranslate();
  const { save, serverStates } = usePanel();
  const status = server && serverStates.get(server.id)?.status;
  // The companion knows where its servers are. One that it relays may still need a client.
  const isCompanions = isCompanionUrl(server?.url ?? "");
  const signsIn = Boolean(server?.oauthClient) || (status?.state === "failed" && status.needs === "sign-in");
  const needsClient = status?.state === "failed" && status.cause.key.endsWith("Registration");
  const [draft, setDraft] = useState(() => draftOf(server));
  const [errors, setErrors] = useState<DraftErrors>({});
  const edit = (change: Partial<ServerDraft>): void => setDraft({ ...draft, ...change });

  async function submit(): Promise<void> {
    const read = readDraft(draft);
    setErrors("errors" in read ? read.errors : {});
    if ("errors" in read) return;
    askForAccess([new URL(read.server.url).hostname]);
    await save({ type: "put-servers", servers: [read.server] });
    onClose();
  }

  return (
    <Dialog title={t(server ? "panelEditServer" : "panelAddServer")} onClose={onClose}>
      <Form
        verb={t(server ? "panelSave" : "panelAdd")}
        onSubmit={submit}
        onCancel={onClose}
        testId="server-save"
      >
        <TextField
          label={t("panelName")}
          hint={server && t("panelAliasHint", `tools.${server.alias}`)}
          value={draft.name}
          onChange={(name) => edit({ name })}
          data-testid="server-name"
        />
        {!isCompanions && (
          <>
            <TextField
              label={t("panelAddress")}
              placeholder="https://example.com/mcp"
              inputMode="url"
              value={draft.url}
              error={errors.url}
              onChange={(url) => edit({ url })}
              data-testid="server-url"
            />
            <HeaderRows headers={draft.headers} errors={errors} onChange={(headers) => edit({ headers })} />

            <Segmented
              label={t("panelTransport")}
              value={draft.transport}
              options={[
                { value: "auto", label: t("panelAutomatic") },
                { value: "streamable-http", label: TRANSPORT_NAMES["streamable-http"] },
                { value: "sse", label: TRANSPORT_NAMES.sse },
              ]}
              onChange={(transport) => edit({ transport })}
              testId="server-transport"
            />
          </>
        )}
        {(!isCompanions || signsIn) && (
          <OwnClientFields
            draft={draft}
            errors={errors}
            open={needsClient || Boolean(server?.oauthClient)}
            onChange={edit}
          />
        )}
        <hr />
        <TextField
          label={t("panelTimeout")}
          inputMode="decimal"
          value={draft.timeout}
          error={errors.timeout}
          onChange={(timeout) => edit({ timeout })}
          data-testid="server-timeout"
        />
        <SwitchRow
          label={t("panelTrustMarks")}
          hint={t("panelTrustMarksHint")}
          checked={draft.trustReadOnlyMarks}
          onChange={(trustReadOnlyMarks) => edit({ trustReadOnlyMarks })}
          testId="server-trust"
        />
      </Form>
    </Dialog>
  );
}

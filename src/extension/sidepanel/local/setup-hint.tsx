import { type ReactNode, useEffect } from "react";
import { browser } from "wxt/browser";
import { companionCommands } from "../../messages/companion.ts";
import { ask } from "../state/background.ts";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { CodeBlock } from "../ui/code-block.tsx";

const LOOK_AGAIN_MS = 2000;

/** The command that sets the companion up for this extension. It notices by itself when that has run. */
export function SetupHint(): ReactNode {
  const t = useTranslate();
  const isForbidden = usePanel().companion.state === "forbidden";
  useEffect(() => {
    const look = (): unknown =>
      document.hidden || ask(companionCommands.companionStatus, null).catch(() => null);
    const timer = setInterval(look, LOOK_AGAIN_MS);
    return () => clearInterval(timer);
  }, []);

  const isFromStore = !import.meta.env.FIREFOX && "update_url" in browser.runtime.getManifest();
  const flags = isForbidden || isFromStore ? ` --extension-id ${browser.runtime.id}` : "";
  return (
    <>
      {isForbidden && <p>{t("panelLocalForbidden")}</p>}
      <CodeBlock label={t("panelLocalRunOnce")} text={`chat-plus setup${flags}`} testId="setup-command" />
      <p className="hint">{t("panelLocalFromCheckout", `npm run setup${flags && ` --${flags}`}`)}</p>
    </>
  );
}

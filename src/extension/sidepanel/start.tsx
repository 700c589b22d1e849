import type { ComponentType } from "react";
import { createRoot } from "react-dom/client";
import { browser } from "wxt/browser";
import { resolveLanguage } from "../../core/i18n/catalogues.ts";
import { noticeOf } from "../../core/i18n/notice.ts";
import { App } from "./app.tsx";
import { Shell, Starting } from "./shell.tsx";
import { LanguageContext } from "./translate.ts";
import "./styles/index.css";

export function startPanel(Face: ComponentType = Shell): void {
  const container = document.getElementById("root");
  if (!container) return;
  const root = createRoot(container, {
    // React empties the page after an error in a view, which would leave no way back.
    onUncaughtError(error): void {
      console.error(error);
      root.render(
        <LanguageContext value={resolveLanguage("system", browser.i18n.getUILanguage())}>
          <Starting error={noticeOf(error)} />
        </LanguageContext>,
      );
    },
  });
  root.render(<App Face={Face} />);
}

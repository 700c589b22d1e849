import { type ReactNode, useEffect, useState } from "react";
import { type Browser, browser } from "wxt/browser";
import { usePanel } from "../state/panel.ts";
import { useTranslate } from "../translate.ts";
import { SwitchRow } from "../ui/switch.tsx";

const NOTIFICATIONS: Browser.permissions.Permissions = { permissions: ["notifications"] };

/** The optional permission is the whole setting, so the browser's own page can switch it too. */
export function NotificationSwitch(): ReactNode {
  const t = useTranslate();
  const { attempt } = usePanel();
  const [on, setOn] = useState(false);
  useEffect(() => {
    const read = (): void => void browser.permissions.contains(NOTIFICATIONS).then(setOn);
    const events = [browser.permissions.onAdded, browser.permissions.onRemoved];
    read();
    for (const event of events) event.addListener(read);
    return () => {
      for (const event of events) event.removeListener(read);
    };
  }, []);
  return (
    <div className="card">
      <SwitchRow
        label={t("panelNotifications")}
        hint={t("panelNotificationsHint")}
        checked={on}
        onChange={(wanted) => attempt(browser.permissions[wanted ? "request" : "remove"](NOTIFICATIONS))}
        testId="notifications"
      />
    </div>
  );
}

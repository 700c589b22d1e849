import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Notice } from "../../../core/i18n/notice.ts";
import { useTranslate } from "../translate.ts";

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };
export type Tone = keyof typeof ICONS;

export function Callout({
  tone,
  testId,
  children,
}: {
  tone: Tone;
  testId?: string;
  children: ReactNode;
}): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`callout ${tone}`} role={tone === "error" ? "alert" : "status"} data-testid={testId}>
      <Icon />
      <div className="grow stack tight">{children}</div>
    </div>
  );
}

export function ErrorCallout({ error, testId }: { error: Notice | null; testId?: string }): ReactNode {
  const t = useTranslate();
  return (
    error && (
      <Callout tone="error" testId={testId}>
        {t(error)}
      </Callout>
    )
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone ?? "neutral"}`}>{children}</span>;
}

import {
  Ban,
  CircleCheck,
  CircleDashed,
  CircleHelp,
  CircleStop,
  CircleX,
  Hourglass,
  LoaderCircle,
  type LucideIcon,
} from "lucide-react";
import type { ReactNode } from "react";
import type { BlockRecord, CallRecord } from "../../messages/run.ts";
import { useTranslate } from "../translate.ts";

export type Status = CallRecord["status"] | BlockRecord["status"] | "unknown" | "untried";

const LOOKS: Record<Status, [LucideIcon, string]> = {
  approval: [Hourglass, "warning"],
  queued: [CircleDashed, "neutral"],
  running: [LoaderCircle, "info spin"],
  done: [CircleCheck, "success"],
  failed: [CircleX, "error"],
  denied: [Ban, "neutral"],
  cancelled: [CircleStop, "neutral"],
  stopped: [CircleStop, "neutral"],
  skipped: [CircleDashed, "neutral"],
  unknown: [CircleHelp, "warning"],
  untried: [CircleDashed, "neutral"],
};

export function StatusIcon({ status }: { status: Status }): ReactNode {
  const t = useTranslate();
  const [Icon, tone] = LOOKS[status];
  return <Icon className={`toned ${tone}`} role="img" aria-label={t(`panelStatus_${status}`)} />;
}

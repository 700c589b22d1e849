import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Status, StatusIcon } from "../ui/status-icon.tsx";

interface DisclosureProps {
  status: Status;
  title: string;
  facts: (string | false | undefined)[];
  /** A further line, such as the file that a call is about. */
  detail?: string;
  testId: string;
  action?: ReactNode;
  children: ReactNode;
}

export function Disclosure({
  status,
  title,
  facts,
  detail,
  testId,
  action,
  children,
}: DisclosureProps): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <li className="stack" data-testid={testId} data-state={status}>
      <div className="row close">
        <button type="button" className="opener" aria-expanded={open} onClick={() => setOpen(!open)}>
          <StatusIcon status={status} />
          <span className="grow">
            <span className="label clip">{title}</span>
            <span className="hint">{facts.filter(Boolean).join(" · ")}</span>
            {detail && (
              <code className="main-argument" data-testid="main-argument">
                {detail}
              </code>
            )}
          </span>
          <ChevronRight />
        </button>
        {action}
      </div>
      {open && children}
    </li>
  );
}

import { type Notice, notice, noticeOf } from "../../i18n/notice.ts";

export const HOOKS = [
  "transformRequest",
  "extractResponse",
  "decorateBubbles",
  "continueConversation",
] as const;
export type Hook = (typeof HOOKS)[number];

/** An error keeps the script from working. A warning is advice. */
export interface Finding {
  severity: "error" | "warning";
  cause: Notice;
  line?: number;
}

export function error(cause: Notice, line?: number): Finding {
  return { severity: "error", cause, line };
}

export function warning(cause: Notice, line?: number): Finding {
  return { severity: "warning", cause, line };
}

export function isError({ severity }: Finding): boolean {
  return severity === "error";
}

function threw(step: string, cause: string): Notice {
  return step === "load" ? notice("repairNotLoaded", cause) : notice("repairThrew", step, cause);
}

/** A failure of the runtime, in words for someone who has the script in front of them. */
export function failureOf(thrown: unknown): Finding {
  const cause = noticeOf(thrown);
  const [first = "", second = "", third = ""] = cause.args;
  switch (cause.key) {
    case "adapterSyntax":
      return error(notice(/'import'/.test(second) ? "repairModule" : "repairSyntax", second), Number(first));
    case "adapterThrewAt":
      return error(threw(first, third), Number(second));
    case "adapterThrew":
      return error(threw(first, second));
    case "adapterLate":
      return error(notice("repairLate", first, second));
    case "adapterBrokeContract":
      return error(notice("repairContract", first, second));
    case "adapterSelectorsUnsettled":
      return error(notice("repairUnsettled", first, second));
    default:
      return error(cause);
  }
}

import { notice } from "../../i18n/notice.ts";
import { type Finding, failureOf, type Hook, warning } from "./findings.ts";

/** No input explains these. */
function isCertain({ cause }: Finding): boolean {
  return (
    cause.key !== "repairThrew" ||
    /^ReferenceError|the plan is not valid|out of memory|stack/i.test(cause.args[1] ?? "")
  );
}

export interface Attempts {
  findings: Finding[];
  /** Failures that the made-up input may have caused. */
  doubtful: Finding[];
  /** An error was found, and further attempts would only repeat it, perhaps slowly. */
  failed: boolean;
}

/** Runs a hook on each input, until it fails for certain. */
export async function attemptEach<Input>(
  inputs: Input[],
  attempt: (input: Input) => Promise<Finding[]>,
): Promise<Attempts> {
  const attempts: Attempts = { findings: [], doubtful: [], failed: false };
  for (const input of inputs) {
    try {
      attempts.findings.push(...(await attempt(input)));
    } catch (thrown) {
      const failure = failureOf(thrown);
      attempts.failed = isCertain(failure);
      attempts[attempts.failed ? "findings" : "doubtful"].push(failure);
      if (attempts.failed) break;
    }
  }
  return attempts;
}

/** The one failure that every input led to, if there is such. */
export function commonFailure({ doubtful }: Attempts, inputs: unknown[]): Finding | undefined {
  const distinct = new Set(doubtful.map((failure) => JSON.stringify(failure)));
  return doubtful.length === inputs.length && distinct.size === 1 ? doubtful[0] : undefined;
}

export function tripped(hook: Hook, { doubtful }: Attempts): Finding[] {
  return doubtful
    .slice(0, 1)
    .map(({ cause, line }) => warning(notice("repairTripped", hook, cause.args[1] ?? ""), line));
}

import type { AdapterMeta } from "../contract.ts";
import { type Finding, failureOf, HOOKS, type Hook, isError } from "./findings.ts";
import { checkMeta, checkNames } from "./names.ts";
import { checkRequests, checkResponses } from "./network.ts";
import { outlineOf } from "./outline.ts";
import { checkBubbles, checkComposer, checkSelectors } from "./page.ts";
import type { Trial, WithScript } from "./trial.ts";

export interface CheckReport {
  /** Null if the script does not load. */
  meta: AdapterMeta | null;
  /** Errors first, then by line. */
  findings: Finding[];
}

const HOOK_CHECKS: Record<Hook, (trial: Trial) => Promise<Finding[]>> = {
  transformRequest: checkRequests,
  extractResponse: checkResponses,
  decorateBubbles: checkBubbles,
  continueConversation: checkComposer,
};

/** Without a stack, the line is that of the field that the message names, or of the `return`. */
function loadFailure(script: string, thrown: unknown): Finding {
  const failure = failureOf(thrown);
  if (failure.cause.key === "repairSyntax" || failure.cause.key === "repairModule") return failure;
  const { definitions, returnLine } = outlineOf(script);
  const inMeta = failure.cause.key === "repairContract";
  const field = inMeta ? /^\w+/.exec(failure.cause.args[1] ?? "")?.[0] : undefined;
  const named = inMeta ? (definitions.get(field ?? "") ?? definitions.get("meta")) : undefined;
  const fromInstall = /the (?:script must return|returned object lacks)/.test(failure.cause.args[0] ?? "");
  return { ...failure, line: named ?? (fromInstall ? returnLine : (failure.line ?? returnLine)) };
}

/** One finding a line is enough where the others only follow from it. */
function tidied(findings: Finding[]): Finding[] {
  const distinct = [...new Map(findings.map((finding) => [JSON.stringify(finding), finding])).values()];
  const errors = distinct
    .filter(isError)
    .filter((one, index, all) => all.findIndex(({ line }) => line === one.line) === index || !one.line);
  const warnings = distinct.filter((one) => !isError(one) && !errors.some(({ line }) => line === one.line));
  const byLine = (a: Finding, b: Finding): number => (a.line ?? 0) - (b.line ?? 0);
  return [...errors.sort(byLine), ...warnings.sort(byLine)];
}

/** Checks the contract by running all four hooks on made-up traffic and pages. */
export function checkScript(script: string, withScript: WithScript): Promise<CheckReport> {
  return withScript(script, async (adapter) => {
    let meta: AdapterMeta;
    try {
      meta = await adapter.meta();
    } catch (thrown) {
      return { meta: null, findings: [loadFailure(script, thrown)] };
    }
    const trial: Trial = { script, adapter, meta, outline: outlineOf(script), withScript };
    const findings = [
      ...checkMeta(trial),
      ...checkSelectors(trial, [...(meta.busySelectors ?? []), ...(meta.reasoningSelectors ?? [])]),
      ...(await checkNames(trial)),
    ];
    for (const hook of HOOKS) {
      const hookLine = trial.outline.definitions.get(hook);
      for (const finding of await HOOK_CHECKS[hook](trial))
        findings.push({ ...finding, line: finding.line ?? hookLine });
    }
    return { meta, findings: tidied(findings) };
  });
}

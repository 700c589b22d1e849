import { notice } from "../../i18n/notice.ts";
import { writeResult } from "../../protocol/write.ts";
import type { Snapshot } from "../wire.ts";
import { attemptEach, commonFailure, tripped } from "./attempts.ts";
import { type Finding, type Hook, warning } from "./findings.ts";
import { BUBBLE_PAGE, COMPOSER_PAGE, EMPTY_PAGE, isSelector, runOnPage } from "./made-up-page.ts";
import { siteOrigin } from "./probes.ts";
import { TRIAL_MESSAGE, type Trial } from "./trial.ts";

type Nodes = Snapshot["nodes"];

export function checkSelectors({ outline }: Trial, selectors: Iterable<string>): Finding[] {
  const invalid = [...selectors].filter((selector) => !isSelector(selector));
  return invalid.map((selector) =>
    warning(notice("repairBadSelector", selector), outline.strings.get(selector)),
  );
}

/** The page is made up, so a throw is an error only where nothing on a page could have avoided it. */
async function probeHook(
  trial: Trial,
  hook: Hook,
  page: Nodes,
  probe: (nodes: Nodes, selectors: Set<string>) => Promise<Finding[]>,
): Promise<Finding[]> {
  const selectors = new Set<string>();
  const pages = [page, EMPTY_PAGE];
  const attempts = await attemptEach(pages, (nodes) => probe(nodes, selectors));
  const common = commonFailure(attempts, pages);
  const certain = common && (selectors.size === 0 || /not a function/.test(common.cause.args[1] ?? ""));
  const failures = certain ? [common] : tripped(hook, attempts);
  return [...attempts.findings, ...failures, ...checkSelectors(trial, selectors)];
}

export function checkBubbles(trial: Trial): Promise<Finding[]> {
  const input = {
    url: `${siteOrigin(trial)}/`,
    requestMessagePreview: TRIAL_MESSAGE,
    responseContentPreview: "",
  };
  return probeHook(trial, "decorateBubbles", BUBBLE_PAGE, async (nodes, selectors) => {
    const { result } = await runOnPage(nodes, selectors, (snapshot) =>
      trial.adapter.decorateBubbles({ ...input, snapshot }),
    );
    const named = result && result.userSelectors.length + result.assistantSelectors.length > 0;
    return named || nodes === EMPTY_PAGE ? [] : [warning(notice("repairNoBubbles"))];
  });
}

export function checkComposer(trial: Trial): Promise<Finding[]> {
  const input = { url: `${siteOrigin(trial)}/`, text: writeResult(TRIAL_MESSAGE) };
  return probeHook(trial, "continueConversation", COMPOSER_PAGE, async (nodes, selectors) => {
    const { plan } = await runOnPage(nodes, selectors, (snapshot) =>
      trial.adapter.continueConversation({ ...input, snapshot }),
    );
    if (nodes === EMPTY_PAGE) return [];
    if (!plan) return [warning(notice("repairNoPlan"))];
    for (const selector of [...plan.input.selectors, ...plan.send.selectors]) selectors.add(selector);
    return plan.composerText.includes(TRIAL_MESSAGE) ? [] : [warning(notice("repairPlanLosesText"))];
  });
}

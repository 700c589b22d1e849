import { isRecord } from "../../lib/own.ts";
import type { DomPlan, DomPlanOptions, Helpers, InputPlan, SendPlan, SnapshotRoot } from "../contract.ts";
import { normalizeSelectors, queryEach } from "./selectors.ts";

type Fields = Record<string, unknown>;

function fieldsOf(value: unknown): Fields {
  return isRecord(value) ? value : {};
}

function selectorsOf(fields: Fields): string[] {
  return [...normalizeSelectors(fields.selectors), ...normalizeSelectors(fields.selector)];
}

function wholeNumber(value: unknown, fallback: number): number {
  return typeof value === "number" && value >= 0 ? Math.min(Math.round(value), 60_000) : fallback;
}

function inputPlan(input: Fields): InputPlan {
  return {
    selectors: selectorsOf(input),
    kind: input.kind === "contenteditable" ? "contenteditable" : "textarea",
    dispatchEvents: normalizeSelectors(input.dispatchEvents),
  };
}

function sendPlan(send: Fields): SendPlan {
  const selectors = selectorsOf(send);
  const stated = (["click", "enter", "none"] as const).find((mode) => mode === send.mode);
  return {
    mode: stated ?? (selectors.length > 0 ? "click" : "enter"),
    selectors,
    targetSelectors: normalizeSelectors(send.targetSelectors),
    key: typeof send.key === "string" ? send.key : "Enter",
    code: typeof send.code === "string" ? send.code : "Enter",
    keyCode: wholeNumber(send.keyCode, 13),
    shiftKey: send.shiftKey === true,
    ctrlKey: send.ctrlKey === true,
    metaKey: send.metaKey === true,
    altKey: send.altKey === true,
    waitForEnabled: send.waitForEnabled !== false,
    maxWaitMs: wholeNumber(send.maxWaitMs, 5000),
    beforeSendDelayMs: wholeNumber(send.beforeSendDelayMs, 0),
    successWaitMs: wholeNumber(send.successWaitMs, 0),
    replayClickAfterManualInjection: send.replayClickAfterManualInjection === true,
    replayClickDelayMs: wholeNumber(send.replayClickDelayMs, 0),
  };
}

export const validateDom: Helpers["plans"]["validateDom"] = (value) => {
  const fields = fieldsOf(value);
  const stated = fieldsOf(fields.send).mode;
  const plan: DomPlan = {
    mode: "dom",
    composerText: String(fields.composerText ?? ""),
    input: inputPlan(fieldsOf(fields.input)),
    send: sendPlan(fieldsOf(fields.send)),
  };
  const errors = [
    fields.mode !== undefined && fields.mode !== "dom" && 'mode must be "dom"',
    plan.composerText.trim() === "" && "composerText is empty",
    plan.input.selectors.length === 0 && "input.selectors is empty",
    stated !== undefined && stated !== plan.send.mode && 'send.mode must be "click", "enter" or "none"',
    plan.send.mode === "click" && plan.send.selectors.length === 0 && "send.selectors is empty",
  ].filter((error) => error !== false);
  return { ok: errors.length === 0, errors, normalized: errors.length === 0 ? plan : null };
};

/** `lacksButton` collects the plans that were refused for their button alone. */
export function planOnPage(
  options: DomPlanOptions,
  page: SnapshotRoot,
  lacksButton: DomPlan[],
): DomPlan | null {
  const plan = validateDom({ ...options, mode: "dom" }).normalized;
  if (!plan) return null;
  const root = options.root ?? page;
  const composers = queryEach(root, plan.input.selectors);
  const buttons = queryEach(root, plan.send.selectors);
  if (composers.length === 0) return null;
  if (plan.send.mode !== "click" || buttons.length > 0) return plan;
  lacksButton.push(plan);
  return null;
}

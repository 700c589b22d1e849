import { isRecord } from "../../lib/own.ts";
import type {
  AttachPlan,
  DomPlan,
  DomPlanOptions,
  Helpers,
  InputPlan,
  SendPlan,
  SnapshotRoot,
} from "../contract.ts";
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
    ...(typeof input.literalAttribute === "string" && { literalAttribute: input.literalAttribute }),
  };
}

const ATTACH_LIMITS = ["maxFiles", "maxBytes", "maxWaitMs"] as const;

function attachPlan(attach: Fields): AttachPlan {
  const limits = ATTACH_LIMITS.filter((name) => Number.isFinite(attach[name])).map((name) => [
    name,
    attach[name],
  ]);
  return {
    mode: attach.mode === "paste" ? "paste" : "input",
    selectors: selectorsOf(attach),
    openSelectors: normalizeSelectors(attach.openSelectors),
    openLabels: normalizeSelectors(attach.openLabels),
    readySelectors: normalizeSelectors(attach.readySelectors),
    readyText: typeof attach.readyText === "string" ? attach.readyText : "",
    busySelectors: normalizeSelectors(attach.busySelectors),
    failedSelectors: normalizeSelectors(attach.failedSelectors),
    removeSelectors: normalizeSelectors(attach.removeSelectors),
    accept: normalizeSelectors(attach.accept).join(),
    ...Object.fromEntries(limits),
  };
}

function attachErrors(stated: Fields, plan: AttachPlan): (string | false)[] {
  const isPositive = (value: unknown): boolean => typeof value === "number" && value > 0;
  return [
    (stated.mode ?? plan.mode) !== plan.mode && 'attach.mode must be "input" or "paste"',
    plan.mode === "input" && plan.selectors.length === 0 && "attach.selectors is empty",
    ...ATTACH_LIMITS.map(
      (name) => !isPositive(stated[name] ?? 1) && `attach.${name} must be a number above 0`,
    ),
  ];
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
    ...(isRecord(fields.attach) && { attach: attachPlan(fields.attach) }),
  };
  const errors = [
    fields.mode !== undefined && fields.mode !== "dom" && 'mode must be "dom"',
    plan.composerText.trim() === "" && "composerText is empty",
    plan.input.selectors.length === 0 && "input.selectors is empty",
    stated !== undefined && stated !== plan.send.mode && 'send.mode must be "click", "enter" or "none"',
    plan.send.mode === "click" && plan.send.selectors.length === 0 && "send.selectors is empty",
    ...(plan.attach ? attachErrors(fieldsOf(fields.attach), plan.attach) : []),
  ].filter((error) => error !== false);
  return { ok: errors.length === 0, errors, normalized: errors.length === 0 ? plan : null };
};

/** `lacksButton` collects the plans that were refused for their button alone. */
export function planOnPage(
  options: DomPlanOptions,
  page: SnapshotRoot,
  lacksButton: DomPlan[],
): DomPlan | null {
  const { normalized: plan, errors } = validateDom({ ...options, mode: "dom" });
  // Null would read as a page without a composer, and send the script's author looking in the wrong place.
  const slips = errors.filter((error) => error.startsWith("attach."));
  if (slips.length > 0) throw new TypeError(slips.join("; "));
  if (!plan) return null;
  const root = options.root ?? page;
  const composers = queryEach(root, plan.input.selectors);
  const buttons = queryEach(root, plan.send.selectors);
  if (composers.length === 0) return null;
  if (plan.send.mode !== "click" || buttons.length > 0) return plan;
  lacksButton.push(plan);
  return null;
}

import { notice } from "../../i18n/notice.ts";
import { PAGE_TURN_RULE } from "../page-turn.ts";
import { textOf, wireBody } from "../sample/bodies.ts";
import { contentTypeOf } from "../sample/lone.ts";
import { EMPTY_STATE, type LoadedAdapter, type WireRequest } from "../wire.ts";
import { attemptEach, commonFailure, tripped } from "./attempts.ts";
import { throwingOnlyBlind } from "./blind.ts";
import { type Finding, type Hook, warning } from "./findings.ts";
import { FOREIGN_BODIES, REQUEST_BODIES, RESPONSE_BODIES, type Target, targetsOf } from "./probes.ts";
import { TRIAL_INJECTION, TRIAL_MESSAGE, type Trial } from "./trial.ts";

type Probe = (adapter: LoadedAdapter, target: Target, body: string) => Promise<Finding[]>;

function wireOf({ url, method, rule }: Target, text: string): WireRequest {
  return {
    source: method === "WS" ? "websocket" : "fetch",
    url,
    method,
    headers: { "content-type": contentTypeOf(text) },
    body: wireBody({ text }, rule?.bytes ?? false),
  };
}

const probeRequest: Probe = async (adapter, target, body) => {
  const { rewrite } = await adapter.transformRequest({
    request: wireOf(target, body),
    injectionText: TRIAL_INJECTION,
    injectionMode: "system",
    state: EMPTY_STATE,
  });
  if (!rewrite || !REQUEST_BODIES.includes(body)) return [];
  const sent = `${JSON.stringify(rewrite)} ${textOf(rewrite.body)}`;
  if (!sent.includes(TRIAL_INJECTION)) return [warning(notice("repairLostInjection"))];
  return sent.includes(TRIAL_MESSAGE) ? [] : [warning(notice("repairLostMessage"))];
};

const probeResponse: Probe = async (adapter, target, body) => {
  const channelId = target.rule?.role === "channel" ? `trial ${body}` : undefined;
  const response = { ...wireOf(target, body), status: 200, requestText: "", channelId };
  const { answers } = await adapter.extractResponse({ responses: [response], state: EMPTY_STATE });
  const finished = answers.some(({ text, ending }) => text !== "" && (ending ?? "finished") === "finished");
  return finished && FOREIGN_BODIES.includes(body) ? [warning(notice("repairMatchesAnything"))] : [];
};

/** A script that works on its site may well throw on made-up traffic, so a throw alone is only a warning. */
async function probeHook(
  trial: Trial,
  hook: Hook,
  probe: Probe,
  targets: Target[],
  bodies: string[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const target of targets) {
    const attempts = await attemptEach(bodies, (body) => probe(trial.adapter, target, body));
    if (attempts.failed) return attempts.findings;
    const common = commonFailure(attempts, bodies);
    if (common && (await failsWhateverTheInput(common, target))) return [common];
    findings.push(...attempts.findings, ...tripped(hook, attempts));
  }
  return findings;

  async function failsWhateverTheInput({ cause }: Finding, target: Target): Promise<boolean> {
    if (/not a (?:function|constructor)|read-only/.test(cause.args[1] ?? "")) return true;
    const blind = trial.withScript(throwingOnlyBlind(trial.script), (adapter) => probe(adapter, target, ""));
    return blind.then(
      () => false,
      () => true,
    );
  }
}

export function checkRequests(trial: Trial): Promise<Finding[]> {
  const sends = targetsOf(trial).filter(({ rule }) => (rule?.role ?? "send") === "send");
  return probeHook(trial, "transformRequest", probeRequest, sends, [...REQUEST_BODIES, ...FOREIGN_BODIES]);
}

export function checkResponses(trial: Trial): Promise<Finding[]> {
  // What a socket receives goes to its channel rule.
  const targets = targetsOf(trial)
    .filter(({ method, rule }) => method !== "WS" || rule?.role === "channel")
    // Whatever a bubble holds is the answer.
    .filter(({ rule }) => rule?.url !== PAGE_TURN_RULE.url);
  return probeHook(trial, "extractResponse", probeResponse, targets, [...RESPONSE_BODIES, ...FOREIGN_BODIES]);
}

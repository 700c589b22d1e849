import { closest, distance } from "fastest-levenshtein";
import * as z from "zod";
import { notice } from "../../i18n/notice.ts";
import type { AdapterMeta } from "../contract.ts";
import { error, type Finding, warning } from "./findings.ts";
import type { Trial } from "./trial.ts";

const META_KEYS = Object.keys({
  ...{ contractVersion: 0, adapterName: 0, adapterVersion: 0, capabilities: 0, hosts: 0, watch: 0 },
  ...{ conversationIdPattern: 0, newChatPath: 0, busySelectors: 0, reasoningSelectors: 0 },
  ...{ composerLimit: 0, resendsHistory: 0 },
} satisfies Record<keyof AdapterMeta, 0>);
const LIKELY_TYPO = 3;

/** The sandbox itself is asked, so that no list of its globals and helpers has to be kept. */
async function lacking({ withScript }: Trial, paths: string[]): Promise<string[]> {
  const script = `
    const has = (path) => path.split(".").reduce((owner, key) => owner?.[key], globalThis) !== undefined;
    const adapterName = JSON.stringify(${JSON.stringify(paths)}.filter((path) => !(path in globalThis || has(path))));
    return { meta: { contractVersion: 2, adapterName },
      transformRequest() {}, extractResponse() {}, decorateBubbles() {}, continueConversation() {} };`;
  const { adapterName } = await withScript(script, (adapter) => adapter.meta());
  return z.array(z.string()).parse(JSON.parse(adapterName));
}

/** Finds misspelt names in code that no trial reaches. */
export async function checkNames(trial: Trial): Promise<Finding[]> {
  const { globals, helpers, definitions } = trial.outline;
  // A script may have an object of its own by that name.
  const severity = definitions.has("helpers") ? warning : error;
  const missing = await lacking(trial, [...globals.keys(), ...helpers.keys()]);
  return missing.map((name) =>
    helpers.has(name)
      ? severity(notice("repairNoHelper", name), helpers.get(name))
      : warning(notice("repairNoGlobal", name), globals.get(name)),
  );
}

export function checkMeta({ meta, outline: { definitions, metaKeys } }: Trial): Finding[] {
  const { capabilities, watch, conversationIdPattern } = meta;
  const findings = [...metaKeys].flatMap(([key, line]) => {
    const meant = closest(key, META_KEYS);
    return meant !== key && distance(key, meant) <= LIKELY_TYPO
      ? [warning(notice("repairUnknownMeta", key, meant), line)]
      : [];
  });
  if (!capabilities) findings.push(warning(notice("repairNoCapabilities"), definitions.get("meta")));
  if (watch && !watch.some(({ role }) => role === "send"))
    findings.push(error(notice("repairNoSendRule"), definitions.get("watch")));
  // The empty alternative always matches, and the match has a place for each group.
  if (conversationIdPattern && new RegExp(`${conversationIdPattern}|`).exec("")?.length === 1)
    findings.push(warning(notice("repairNoIdGroup"), definitions.get("conversationIdPattern")));
  return findings;
}

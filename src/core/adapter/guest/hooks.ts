// Turns each wire input into the contract's `ctx`. What a script returns is checked outside the sandbox.
import { fromByteArray, toByteArray } from "base64-js";
import { isRecord } from "../../lib/own.ts";
import { PROTOCOL } from "../../protocol/markers.ts";
import type { Adapter, AdapterState, ResponseContext } from "../contract.ts";
import type {
  BubblesInput,
  ContinueInput,
  RequestInput,
  ResponseInput,
  WireBody,
  WireResponse,
} from "../wire.ts";
import { helpers } from "./helpers.ts";
import { validateDom } from "./plans.ts";
import { beginVisit, type Visit } from "./visit.ts";

const shared = { protocol: PROTOCOL, helpers };

function bytesOf({ base64 }: WireBody): Uint8Array | undefined {
  return base64 === undefined ? undefined : toByteArray(base64);
}

/** Other keys are ignored, and may hold what JSON cannot. */
function pick(value: unknown, keys: string[]): unknown {
  return isRecord(value)
    ? Object.fromEntries(keys.map((key) => [key, value[key] ?? undefined]))
    : (value ?? null);
}

export async function transformRequest(adapter: Adapter, input: RequestInput): Promise<unknown> {
  const { request, injectionText, injectionMode } = input;
  const { body, ...exchange } = request;
  const state: AdapterState = JSON.parse(input.state);
  beginVisit();
  const bodies = { bodyText: body.text, bodyBytes: bytesOf(body) };
  const result = await adapter.transformRequest({
    ...shared,
    ...exchange,
    ...bodies,
    injectionText,
    injectionMode,
    state,
  });
  return {
    result: pick(result, ["applied", "isSend", "bodyText", "url", "headers", "requestMessagePreview"]),
    base64: result?.bodyBytes instanceof Uint8Array ? fromByteArray(result.bodyBytes) : undefined,
    state: JSON.stringify(state),
  };
}

function responseContext({ body, ...exchange }: WireResponse, state: AdapterState): ResponseContext {
  const bodies =
    exchange.channelId === undefined
      ? { responseText: body.text, responseBytes: bytesOf(body) }
      : { responseText: "", chunkText: body.text, chunkBytes: bytesOf(body) };
  return {
    ...shared,
    ...exchange,
    ...bodies,
    responseContentType: exchange.headers["content-type"] ?? "",
    state,
  };
}

export async function extractResponse(adapter: Adapter, input: ResponseInput): Promise<unknown> {
  const state: AdapterState = JSON.parse(input.state);
  const results: unknown[] = [];
  beginVisit();
  for (const response of input.responses) {
    const result = await adapter.extractResponse(responseContext(response, state));
    if (!result || (isRecord(result) && !result.matched)) continue;
    results.push(pick(result, ["responseContentPreview", "ending", "endingDetail", "answerId", "reasoning"]));
  }
  return { results, state: JSON.stringify(state) };
}

function pageContext(
  { page }: Visit,
  url: string,
): typeof shared & { root: Visit["page"]["root"]; url: string; host: string } {
  const host = /^\w+:\/\/([^/?#]*?)(?::\d+)?(?:[/?#]|$)/.exec(url)?.[1] ?? "";
  return { ...shared, root: page.root, url, host };
}

/** A script that got no match for a new selector may well throw. It runs again with that selector matched. */
async function unlessWanting(visit: Visit, hook: () => unknown): Promise<unknown> {
  try {
    return await hook();
  } catch (error) {
    if (visit.page.wanted.size === 0) throw error;
    return null;
  }
}

export async function decorateBubbles(
  adapter: Adapter,
  { snapshot, url, ...previews }: BubblesInput,
): Promise<unknown> {
  const visit = beginVisit(snapshot);
  const result = await unlessWanting(visit, () =>
    adapter.decorateBubbles({ ...pageContext(visit, url), ...previews }),
  );
  return {
    wanted: [...visit.page.wanted],
    result: pick(result, ["userSelectors", "assistantSelectors", "bubbles"]),
    styles: visit.page.styles,
  };
}

export async function continueConversation(
  adapter: Adapter,
  { snapshot, url, text }: ContinueInput,
): Promise<unknown> {
  const visit = beginVisit(snapshot);
  const context = { ...pageContext(visit, url), continuationText: text, toolResultText: text };
  const returned = await unlessWanting(visit, () => adapter.continueConversation(context));
  const checked = returned ? validateDom(returned) : null;
  if (checked && !checked.ok) throw new TypeError(`the plan is not valid: ${checked.errors.join("; ")}`);
  const [firstChoice] = visit.lacksButton;
  return {
    wanted: [...visit.page.wanted],
    plan: checked?.normalized ?? firstChoice ?? null,
    lateButton: checked ? (firstChoice?.send ?? null) : null,
  };
}

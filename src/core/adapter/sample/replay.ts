import { notice } from "../../i18n/notice.ts";
import { error, type Finding, failureOf } from "../check/findings.ts";
import { TRIAL_INJECTION } from "../check/trial.ts";
import type { AdapterState } from "../contract.ts";
import type { LoadedAdapter, Rewrite, WireRequest } from "../wire.ts";
import type { Exchange } from "./format.ts";
import { notWatched } from "./lone.ts";
import { bestOf, type Reading } from "./reading.ts";
import { type Step, stepsOf } from "./steps.ts";
import { ReplayedTurn } from "./turn.ts";

const ADDRESSES_NAMED = 5;

export interface Replay {
  /** Of the last turn. */
  reading: Reading;
  /** The requests that the script took for sends. */
  sends: { exchange: Exchange; rewrite: Rewrite | null }[];
  requestFailure?: Finding;
}

export function describeExchanges(exchanges: Exchange[]): string {
  const all = [...new Set(exchanges.map(({ method, url }) => `${method} ${url.replace(/[?#].*/s, "")}`))];
  const likeliest = all.sort((a, b) => Number(a.startsWith("GET")) - Number(b.startsWith("GET")));
  return [...likeliest.slice(0, ADDRESSES_NAMED), ...(all.length > ADDRESSES_NAMED ? ["…"] : [])].join(", ");
}

/** Runs the two network hooks on recorded traffic, in order and with one state, as a tab does. */
export async function replayTraffic(
  adapter: LoadedAdapter,
  exchanges: Exchange[],
  initial: AdapterState = {},
): Promise<Replay> {
  const meta = await adapter.meta();
  const declared = meta.watch !== undefined;
  const steps = stepsOf(meta, exchanges);
  const replay: Omit<Replay, "reading"> = { sends: [] };
  let state = JSON.stringify(initial);
  let turn = new ReplayedTurn(declared, null);

  async function transform({ exchange }: Step, request: WireRequest): Promise<void> {
    if (!declared && request.body.text === "") return;
    const output = await adapter.transformRequest({
      request,
      injectionText: TRIAL_INJECTION,
      injectionMode: "system",
      state,
    });
    state = output.state;
    if (!output.isSend) return;
    replay.sends.push({ exchange, rewrite: output.rewrite });
    turn = new ReplayedTurn(declared, exchange);
  }

  async function extract(step: Step): Promise<void> {
    const { response } = step;
    if (!turn.awaits(step)) return;
    if (!response) return turn.unsaved(step);
    if (turn.refused(step, response)) return;
    const output = await adapter.extractResponse({ responses: [response], state });
    state = output.state;
    for (const answer of output.answers) turn.read(step, response, answer);
  }

  for (const step of steps) {
    try {
      await (step.request ? transform(step, step.request) : extract(step));
    } catch (thrown) {
      if (step.request) replay.requestFailure ??= failureOf(thrown);
      else turn.failed(step, failureOf(thrown));
    }
  }
  if (steps.length > 0) return { ...replay, reading: turn.reading() };
  const cause =
    meta.watch && exchanges.length > 0
      ? notWatched(meta.watch, describeExchanges(exchanges))
      : notice("repairNoTraffic");
  return { ...replay, reading: { problem: error(cause) } };
}

/** `ways` are guesses at how one response travelled. The first that yields an answer is right. */
export async function replayAny(adapter: LoadedAdapter, ways: Exchange[]): Promise<Reading> {
  const readings: Reading[] = [];
  for (const exchange of ways) {
    const { reading } = await replayTraffic(adapter, [exchange]);
    if (!reading.problem) return reading;
    readings.push(reading);
  }
  return bestOf(readings);
}

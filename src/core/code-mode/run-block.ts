import { isRecord } from "../lib/own.ts";
import { sendable } from "../lib/sendable.ts";
import type { JsonObject } from "../mcp/types.ts";
import { nameLimit } from "../sandbox/failures.ts";
import type { Outcome } from "../sandbox/sandbox.ts";
import { BlockHost } from "./block-host.ts";
import { nextPartNotice } from "./cut.ts";
import { fixFor } from "./fixes.ts";
import { LIMITS } from "./limits.ts";
import { droppedNote } from "./media.ts";
import { type GuestInput, type GuestReport, guestReportSchema, type Thrown } from "./messages.ts";
import { prepare } from "./prepare/prepare.ts";
import type { Refusal } from "./prepare/refusal.ts";
import { placeAt, placeIn, writeReport } from "./report.ts";
import type { BlockOutcome, RunRequest } from "./types.ts";

export type Execute = (
  input: string,
  options: { host(request: string): Promise<string>; signal: AbortSignal },
) => Promise<Outcome>;

const FLOODED: Thrown = {
  name: "RequestLimit",
  message: `A block may sleep, look up or call ${LIMITS.requests} times in all. Look for an endless loop.`,
  stack: "",
};
const GARBLED: Thrown = {
  name: "Error",
  message: "The block changed a built-in object so that its outcome could not be read.",
  stack: "",
};

function parseObject(json: string | undefined): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(json ?? "");
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function readReport(outcome: Outcome, flooded: boolean): GuestReport {
  if (!outcome.ok) return { thrown: flooded ? FLOODED : outcome, logs: [] };
  const report = guestReportSchema.safeParse(parseObject(outcome.value)).data ?? {
    thrown: GARBLED,
    logs: [],
  };
  if (!report.thrown) return report;
  return { ...report, thrown: nameLimit({ ...report.thrown, ok: false, kind: "error" }, LIMITS.memoryMb) };
}

function stateProblem({ state, stateProblem }: GuestReport): string | undefined {
  if (state === undefined) return stateProblem;
  if (state.length <= LIMITS.stateCharacters) return parseObject(state) ? undefined : "it must be an object.";
  return `its JSON has ${state.length} characters, past the limit of ${LIMITS.stateCharacters}.`;
}

function writeRefusal(code: string, { name, message, offset, fix }: Refusal): string {
  const place = offset === undefined ? undefined : placeAt(code, offset);
  const error = { name, message, place, fix: `Nothing ran. ${fix}` };
  return sendable(writeReport({ code, error, logs: [], calls: [], notes: [] }));
}

/** Prepares, runs and reports one block. */
export async function runBlock(request: RunRequest, execute: Execute): Promise<BlockOutcome> {
  const { manifest, signal } = request;
  const stored = parseObject(request.state);
  const before = stored ? request.state : "{}";
  const prepared = prepare(request.code, Object.keys(stored ?? {}));
  const { code } = prepared;
  if ("refusal" in prepared) {
    return { status: "error", text: writeRefusal(code, prepared.refusal), state: before, media: [] };
  }

  const tools: GuestInput["tools"] = manifest.map((server) => [
    server.alias,
    server.tools.map((tool) => tool.alias),
  ]);
  const input: GuestInput = { body: prepared.body, sections: prepared.sections, state: before, tools };
  const host = new BlockHost(request);
  const stop = (): void => host.end();
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  const outcome = await execute(JSON.stringify(input), {
    host: (json) => host.answer(json),
    signal: host.signal,
  });
  signal.removeEventListener("abort", stop);
  host.end();

  const report = readReport(outcome, host.flooded);
  const { thrown } = report;
  const value =
    report.value &&
    [host.valuePieces.join("") + report.value, nextPartNotice(code, host.lastResult)]
      .filter(Boolean)
      .join("\n");
  const problem = stateProblem(report);
  const state = (problem ? undefined : report.state) ?? before;
  const notes = [
    ...prepared.notes,
    ...host.calls.notes,
    problem && `This block's changes to state were not kept: ${problem}`,
    !outcome.ok && /\bstate\b/.test(code) && "This block's changes to state were not kept.",
  ].filter((note) => typeof note === "string");
  const error = thrown && {
    ...thrown,
    place: placeIn(thrown.stack),
    fix: fixFor(thrown, manifest, parseObject(state) ?? {}, code),
  };
  const output = writeReport({
    code,
    value,
    error,
    logs: host.logs.concat(report.logs),
    calls: host.calls.tracker.records,
    notes,
  });
  const wasStopped = !outcome.ok && outcome.kind === "stopped" && !host.flooded;
  const status = wasStopped ? "stopped" : thrown ? "error" : "ok";
  host.calls.media.noteUse(state);
  const { text, media } = host.calls.media.settle(output);
  const dropped = wasStopped ? undefined : droppedNote(media);
  const fetched = status === "error" ? host.calls.fetched.filter((one) => !output.includes(one.text)) : [];
  return { status, text: sendable(dropped ? `${text}\n\nNote: ${dropped}` : text), state, media, fetched };
}

import { clip, wholeCharacterIndex } from "../lib/clip.ts";
import type { TrackedCall } from "./call-tracker.ts";
import type { Thrown } from "./messages.ts";

const EXCERPT = 160;
const PROBLEM = 600;
/** A denial may quote the user at length. */
const DENIAL = 2500;
/** Of a long list, the first and last this many are shown. */
const LIST_ENDS = 10;

export interface Place {
  line: number;
  column: number;
}

export interface Findings {
  code: string;
  value?: string;
  error?: Pick<Thrown, "name" | "message"> & { place?: Place; fix?: string };
  logs: string[];
  calls: TrackedCall[];
  notes: string[];
}

/** The innermost frame that is the model's own code. */
export function placeIn(stack: string): Place | undefined {
  const match = /[( ]block:(\d+)(?::(\d+))?/.exec(stack);
  return match ? { line: Number(match[1]), column: Number(match[2] ?? 0) } : undefined;
}

export function placeAt(code: string, offset: number): Place {
  const before = code.slice(0, offset);
  return { line: before.split("\n").length, column: before.length - before.lastIndexOf("\n") - 1 };
}

function quoteLine(code: string, { line, column }: Place): string {
  const text = code.split(/\r?\n/, line)[line - 1] ?? "";
  const start = text.length > EXCERPT ? wholeCharacterIndex(text, Math.max(0, column - EXCERPT / 2)) : 0;
  return `Line ${line}: ${start > 0 ? "…" : ""}${clip(text.slice(start).trim(), EXCERPT)}`;
}

function list(heading: string, items: string[]): string {
  if (items.length === 0) return "";
  const hidden = items.length - 2 * LIST_ENDS;
  const shown = hidden > 1 ? items.toSpliced(LIST_ENDS, hidden, `and ${hidden} more, then`) : items;
  return [heading, ...shown.map((item) => `- ${item}`)].join("\n");
}

function writeError({ code, error }: Findings): string {
  if (!error) return "";
  const lines = [
    `${error.name}: ${error.message}`,
    error.place && quoteLine(code, error.place),
    error.fix && `Fix: ${error.fix}`,
  ];
  return lines.filter(Boolean).join("\n");
}

/** A failure that the script caught, or never awaited, is still told, unless the output already tells it. */
function writeCalls({ calls, error }: Findings, output: string): string[] {
  const labels = (status: TrackedCall["status"], mayChange: boolean): string[] =>
    calls
      .filter(
        (call) =>
          call.status === status &&
          call.mayChange === mayChange &&
          !(call.waiting && status === "unfinished"),
      )
      .map((call) => call.label);
  const isTold = (problem: string): boolean =>
    output.includes(problem) || output.includes(JSON.stringify(problem).slice(1, -1));
  const failures = calls.flatMap(({ label, problem, waiting }) =>
    problem === undefined || waiting || isTold(problem.slice(0, 80))
      ? []
      : [`${label}: ${clip(problem, PROBLEM)}`],
  );
  const notRun = calls.flatMap(({ label, status, problem = "the block ended while it waited", waiting }) => {
    if (!waiting || status === "completed") return [];
    return [isTold(problem) ? label : `${label}: ${clip(problem, DENIAL)}`];
  });
  return [
    error ? list("Calls that had completed (do not repeat them):", labels("completed", true)) : "",
    list("Calls that failed:", failures),
    list("Calls that were not run, and changed nothing:", notRun),
    list(
      "Calls cancelled because the block ended first. Whether they took effect is unknown; await every call:",
      labels("unfinished", true),
    ),
    list(
      "Calls cancelled because the block ended first. They only read; await every call:",
      labels("unfinished", false),
    ),
  ];
}

/** The text that the model reads. When there is only a value, it is that value and nothing else. */
export function writeReport(findings: Findings): string {
  const { value, error, logs, notes } = findings;
  const main = writeError(findings) || (value === "" ? "(an empty string)" : value);
  const logged = logs.length > 0 ? `Logs:\n${logs.join("\n")}` : "";
  const silent = !main && !logged ? "The block ran, and returned and logged nothing." : "";
  const calls = writeCalls(findings, `${main}\n${logged}`);
  const sections = error ? [main, ...calls, logged] : [main, logged, silent, ...calls];
  return [...sections, ...notes.map((note) => `Note: ${note}`)].filter(Boolean).join("\n\n");
}

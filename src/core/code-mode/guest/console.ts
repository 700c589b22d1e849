import { ask } from "./host.ts";
import { show } from "./show.ts";

/** Early lines go out at once, so that they outlive a run that a limit ends. The rest wait for the report. */
const EAGER_LINES = 200;
const EAGER_CHARACTERS = 200_000;

export const heldLogs: string[] = [];
let lines = 0;
let characters = 0;

function format([first, ...rest]: unknown[]): string {
  const fill = (specifier: string): string => (rest.length > 0 ? show(rest.shift()) : specifier);
  const head = typeof first === "string" ? first.replace(/%[sdifoOj]/g, fill) : show(first);
  return [head, ...rest.map(show)].join(" ");
}

function logger(prefix: string): (...values: unknown[]) => void {
  return (...values) => {
    const line = prefix + (values.length > 0 ? format(values) : "");
    lines += 1;
    characters += line.length;
    if (lines <= EAGER_LINES && characters <= EAGER_CHARACTERS) void ask({ type: "log", line });
    else heldLogs.push(line);
  };
}

const log = logger("");
const error = logger("[error] ");
const ignore = (): void => {};

export const guestConsole = {
  ...Object.fromEntries(["log", "info", "debug", "trace", "group"].map((name) => [name, log])),
  ...Object.fromEntries(["groupEnd", "time", "timeEnd"].map((name) => [name, ignore])),
  dir: (value: unknown): void => log(value),
  table: (value: unknown): void => log(value),
  warn: logger("[warn] "),
  error,
  assert: (holds: unknown, ...values: unknown[]): void =>
    holds ? undefined : error("Assertion failed", ...values),
};

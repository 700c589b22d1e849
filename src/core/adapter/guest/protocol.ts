import { findBlocks } from "../../protocol/blocks.ts";
import { blankOut } from "../../protocol/prose.ts";
import { resultTone } from "../../protocol/tone.ts";
import type { Helpers, MarkerPair, Protocol } from "../contract.ts";

export function toText(value: unknown): string {
  return value === null || value === undefined ? "" : String(value).trim();
}

/** For looking for markers: those inside a block with text sections are only text. */
function withoutSections(text: string): string {
  if (!text.includes("PLUS_TEXT")) return text;
  const bodies = findBlocks(text).flatMap(({ kind, complete, body, start }) => {
    const from = text.indexOf(body, start);
    return kind === "codeMode" && complete ? [{ start: from, end: from + body.length }] : [];
  });
  return blankOut(text, bodies);
}

/** The text outside complete blocks, the blocks' bodies, and where in the rest an unfinished one starts. */
function split(
  value: unknown,
  { begin, end }: MarkerPair,
): { rest: string; bodies: string[]; unfinished: number } {
  const text = toText(value);
  const searched = withoutSections(text);
  const bodies: string[] = [];
  let rest = "";
  let position = 0;
  for (
    let start = begin && end ? searched.indexOf(begin) : -1;
    start >= 0;
    start = searched.indexOf(begin, position)
  ) {
    const stop = searched.indexOf(end, start + begin.length);
    if (stop < 0)
      return { rest: rest + text.slice(position), bodies, unfinished: rest.length + start - position };
    rest += text.slice(position, start);
    bodies.push(text.slice(start + begin.length, stop));
    position = stop + end.length;
  }
  return { rest: rest + text.slice(position), bodies, unfinished: -1 };
}

function readWrappedBlock(text: string, begin: string, end: string): string {
  return toText(split(text, { begin, end }).bodies[0]);
}

export function stripWrappedBlock(text: string, begin: string, end: string): string {
  return split(text, { begin, end }).rest.trim();
}

function pairsOf(protocol: Protocol): MarkerPair[] {
  return [protocol.injection, protocol.toolCall, protocol.toolResult, protocol.codeMode].filter(Boolean);
}

export const protocolHelpers: Helpers["protocol"] = {
  readWrappedBlock,
  stripWrappedBlock,
  readBlocks: (text, { toolCall, toolResult, codeMode }) => ({
    source: toText(text),
    toolCallRaw: readWrappedBlock(text, toolCall.begin, toolCall.end),
    toolResultRaw: readWrappedBlock(text, toolResult.begin, toolResult.end),
    codeModeRaw: readWrappedBlock(text, codeMode.begin, codeMode.end),
  }),
  hasCompleteWrappedBlock: (text, begin, end) => split(text, { begin, end }).bodies.length > 0,
  containsProtocolBlock: (text, protocol) =>
    pairsOf(protocol).some(({ begin }) => toText(text).includes(begin)),
  hasIncompleteProtocolBlock: (text, protocol) =>
    pairsOf(protocol).some((pair) => split(text, pair).unfinished >= 0),
  stripProtocolArtifacts: (text, protocol) =>
    pairsOf(protocol).reduce((remaining, pair) => {
      const { rest, unfinished } = split(remaining, pair);
      return (unfinished < 0 ? rest : rest.slice(0, unfinished)).trim();
    }, text),
  isPureToolResultMessage(text, { toolResult }): boolean {
    const { rest, bodies } = split(text, toolResult);
    return bodies.length === 1 && rest.trim() === "";
  },
  inferToolResultTone: (text) => resultTone(toText(text)),
  escapeRegExp: (text) => String(text ?? "").replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"),
};

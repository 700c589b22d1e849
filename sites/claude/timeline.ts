import type { Helpers, ResponseContext, ResponseResult } from "../../src/core/adapter/contract.ts";

// The Connect transport: one long stream of protobuf updates, which replays history when it opens and is
// reopened in the middle of answers.

export interface Timeline {
  /** The id that the latest send gave its answer, or "" for none. Absent until a request has been seen. */
  awaited?: string;
  groups?: Record<string, { message: string; isAnswer: boolean }>;
  blocks?: Record<string, { group: string; position: number; text: string }>;
  /** The end of the latest block of thinking. */
  thought?: string;
}

const ASSISTANT = 2;
const ANSWER_STYLE = 1;
const NORMAL_STOP = 1;
const USER_STOP = 10;
const KEPT_THOUGHT = 20_000;

function storeRecords({ protobuf }: Helpers, timeline: Timeline, event: Uint8Array): void {
  const { groups = {}, blocks = {}, awaited } = timeline;
  for (const group of protobuf.messages(event, "1.4")) {
    const message = protobuf.text(group, "2") ?? "";
    if (awaited !== undefined && message !== awaited) continue;
    groups[protobuf.text(group, "1") ?? ""] = {
      message,
      isAnswer: protobuf.number(group, "4") === ANSWER_STYLE,
    };
  }
  for (const block of protobuf.messages(event, "1.5")) {
    const id = protobuf.text(block, "1") ?? "";
    const group = protobuf.text(block, "2") ?? blocks[id]?.group ?? "";
    const text = protobuf.text(block, "9") ?? blocks[id]?.text ?? "";
    if (groups[group]?.isAnswer !== false)
      blocks[id] = { group, position: protobuf.number(block, "3"), text };
    else if (text && awaited) timeline.thought = text.slice(-KEPT_THOUGHT);
  }
  for (const append of protobuf.messages(event, "2")) {
    const block = blocks[protobuf.text(append, "1") ?? ""];
    if (block) block.text += protobuf.text(append, "2") ?? "";
  }
  Object.assign(timeline, { groups, blocks });
}

function textOf({ groups = {}, blocks = {} }: Timeline, id: string): string {
  const ordered = Object.values(blocks).sort((a, b) => a.position - b.position);
  return Object.keys(groups)
    .filter((key) => groups[key]?.message === id && groups[key].isAnswer)
    .map((key) => ordered.flatMap(({ group, text }) => (group === key ? text : [])).join(""))
    .filter(Boolean)
    .join("\n\n");
}

function readEvent(helpers: Helpers, timeline: Timeline, event: Uint8Array): ResponseResult | null {
  const { protobuf, buildAnswer } = helpers;
  const { awaited } = timeline;
  const isHistory = protobuf.messages(event, "1.1").length > 0 || protobuf.number(event, "1.1") > 0;
  const [failure] = protobuf.messages(event, "3");
  if (awaited === "") return null;
  if (failure)
    return buildAnswer({
      text: "",
      ending: "failed",
      error: protobuf.text(failure, "2") ?? protobuf.text(failure, "1"),
    });

  storeRecords(helpers, timeline, event);
  let result: ResponseResult | null = null;
  for (const message of protobuf.messages(event, "1.3")) {
    const id = protobuf.text(message, "1") ?? "";
    const isOurs = awaited ? id === awaited : !isHistory && protobuf.number(message, "3") === ASSISTANT;
    if (!protobuf.number(message, "6")) continue;
    const reason = protobuf.number(message, "7") || NORMAL_STOP;
    const ending = reason === USER_STOP ? "stopped" : "finished";
    const error = reason !== NORMAL_STOP && reason !== USER_STOP && `stop reason ${reason}`;
    // The empty message that marks a compaction gives no answer, and leaves the real one standing.
    const reasoning = timeline.thought;
    if (isOurs) result = buildAnswer({ text: textOf(timeline, id), reasoning, ending, id, error }) ?? result;
    if (isOurs && awaited) Object.assign(timeline, { awaited: "", groups: {}, blocks: {}, thought: "" });
  }
  // History is large, and the state is copied on every call.
  if (isHistory)
    forgetOthers(
      timeline,
      protobuf
        .messages(event, "1.3")
        .filter((message) => !protobuf.number(message, "6"))
        .map((message) => protobuf.text(message, "1")),
    );
  return result;
}

function forgetOthers(timeline: Timeline, unfinished: (string | null)[]): void {
  const { groups = {}, blocks = {}, awaited } = timeline;
  for (const [id, { message }] of Object.entries(groups))
    if (message !== awaited && !unfinished.includes(message)) delete groups[id];
  for (const [id, { group }] of Object.entries(blocks)) if (!groups[group]) delete blocks[id];
}

export function readTimeline(ctx: ResponseContext): ResponseResult | null {
  const { helpers } = ctx;
  const timeline: Timeline = ctx.state;
  const events = (helpers.frames.read(ctx) ?? []).flatMap(({ flags, payload }) =>
    flags === 0 ? helpers.protobuf.messages(payload, "1") : [],
  );
  const ended = events.map((event) => readEvent(helpers, timeline, event)).findLast(Boolean);
  const writing = timeline.awaited ?? Object.values(timeline.groups ?? {}).at(-1)?.message;
  const grew = events.some((event) =>
    ["1.5", "2"].some((path) => helpers.protobuf.messages(event, path).length > 0),
  );
  return (
    ended ??
    (writing && grew ? helpers.buildAnswer({ text: textOf(timeline, writing), ending: "pending" }) : null)
  );
}

import { findBlocks } from "../../../core/protocol/blocks.ts";
import { resultTone } from "../../../core/protocol/tone.ts";
import { restoreDefused } from "../../../core/protocol/write.ts";
import type { ModelMessage } from "../model.ts";

export interface StepResult {
  ok: boolean;
  text: string;
}

export interface UserMessage {
  instructions?: string;
  result?: StepResult;
  /** What the user wrote. */
  words: string;
}

/** Takes apart a message as the chat site received it. */
export function readUserMessage(content: string): UserMessage {
  const message: UserMessage = { words: "" };
  let position = 0;
  for (const { kind, start, end, body } of findBlocks(content)) {
    if (kind === "injection") message.instructions = body;
    else if (kind === "toolResult") {
      const text = restoreDefused(body.trim().replace(/^Code Mode result: \w+\s*/, ""));
      message.result = { ok: resultTone(body) === "success", text };
    } else continue;
    message.words += content.slice(position, start);
    position = end;
  }
  return { ...message, words: (message.words + content.slice(position)).trim() };
}

/** The `tools.server.tool` that start the lines of a directory. */
export function toolsIn(instructions: string): string[] {
  return instructions.match(/^tools\.[^\s.(]+\.[^\s.(]+(?=\()/gm) ?? [];
}

export interface Task {
  tools: string[];
  request: string;
  /** Of the steps taken for this request so far. */
  results: StepResult[];
}

/** Like a real model, the demo knows only what the conversation holds. */
export function readTask(history: ModelMessage[]): Task {
  const task: Task = { tools: [], request: "", results: [] };
  for (const { content } of history.filter(({ role }) => role === "user")) {
    const { instructions, result, words } = readUserMessage(content);
    // A note, such as that of an undo, comes between the same markers and lists no tools.
    const tools = toolsIn(instructions ?? "");
    if (tools.length > 0) task.tools = tools;
    if (words) Object.assign(task, { request: words, results: [] });
    else if (result) task.results.push(result);
  }
  return task;
}

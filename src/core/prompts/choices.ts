import { isRecord } from "../lib/own.ts";
import type { JsonObject, Prompt } from "../mcp/types.ts";
import { defuse } from "../protocol/write.ts";

/** A server's prompt, or a Skill. */
export interface PromptChoice extends Prompt {
  serverId: string;
  server: string;
  isSkill: boolean;
}

export interface PromptText {
  text: string;
  /** How many images and other binary parts could not go into a composer. */
  leftOut: number;
}

/** Every word must occur. Those that have them all in their name come first. */
export function searchChoices(choices: PromptChoice[], query: string): PromptChoice[] {
  const words = query.toLowerCase().split(/\s+/);
  const holdAll = (...texts: (string | undefined)[]): boolean =>
    words.every((word) => texts.join(" ").toLowerCase().includes(word));
  const byName = choices.filter(({ name, title }) => holdAll(name, title));
  const byRest = choices.filter(({ name, title, description, server }) =>
    holdAll(name, title, description, server),
  );
  return [...new Set([...byName, ...byRest])];
}

function textOf({ text, uri, resource }: JsonObject): string | null {
  const embedded = isRecord(resource) ? resource.text : uri;
  return [text, embedded].find((value) => typeof value === "string") ?? null;
}

/** A composer takes one message of the user's, so a prompt of several turns says who speaks in each. */
export function writePrompt(messages: { role: string; content: JsonObject[] }[]): PromptText {
  const isDialogue = messages.some(({ role }) => role !== "user");
  const parts = messages.flatMap(({ role, content }) =>
    content.map((part) => ({ role, text: textOf(part) })),
  );
  const texts = parts.flatMap(({ role, text }) =>
    text === null ? [] : isDialogue ? `${role}: ${text}` : text,
  );
  return { text: defuse(texts.join("\n\n")), leftOut: parts.length - texts.length };
}

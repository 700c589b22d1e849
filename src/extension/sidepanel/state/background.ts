import { browser } from "wxt/browser";
import { type ChangeTopic, type CommandSpec, changedSchema, unwrapReply } from "../../messages/command.ts";

export async function ask<Input, Output>(spec: CommandSpec<Input, Output>, input: Input): Promise<Output> {
  return unwrapReply(await browser.runtime.sendMessage({ command: spec.name, input }));
}

/** Returns a function that stops listening. */
export function onChanged(topics: readonly ChangeTopic[], listener: () => void): () => void {
  const filter = (message: unknown): void => {
    const topic = changedSchema.safeParse(message).data?.changed;
    if (topic && topics.includes(topic)) listener();
  };
  browser.runtime.onMessage.addListener(filter);
  return () => browser.runtime.onMessage.removeListener(filter);
}

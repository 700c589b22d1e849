import { useEffect, useMemo, useSyncExternalStore } from "react";
import type { ChangeTopic, CommandSpec } from "../../messages/command.ts";
import { ask, onChanged } from "./background.ts";
import { LiveValue, type Snapshot } from "./live-value.ts";

export interface Live<Value> extends Snapshot<Value> {
  source: LiveValue<Value>;
}

/** The answer to a command, asked again whenever the background announces one of `topics`. */
export function useLive<Input, Output>(
  spec: CommandSpec<Input, Output>,
  input: Input,
  ...topics: ChangeTopic[]
): Live<Output> {
  // An equal input is the same question.
  const source = useMemo(() => new LiveValue(() => ask(spec, input)), [spec, JSON.stringify(input)]);
  useEffect(() => {
    void source.refresh();
    return onChanged(topics, source.refresh);
  }, [source]);
  return { ...useSyncExternalStore(source.subscribe, () => source.snapshot), source };
}

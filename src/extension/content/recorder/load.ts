import { ask } from "../background.ts";
import type { Recorder, RecorderParts } from "./recorder.ts";

/** An extension's scripts in one page share a global object, which the page cannot see. */
const shared = globalThis as { chatPlusRecorder?: typeof Recorder };

export function offerRecorder(recorder: typeof Recorder): void {
  shared.chatPlusRecorder = recorder;
}

/** Few pages ever record a sample, so the recorder is a script of its own. */
export async function loadRecorder(parts: RecorderParts): Promise<Recorder | undefined> {
  await ask("loadRecorder", null);
  return shared.chatPlusRecorder && new shared.chatPlusRecorder(parts);
}

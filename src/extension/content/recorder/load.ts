import { onDemand } from "../on-demand.ts";
import type { Recorder, RecorderParts } from "./recorder.ts";

/** Few pages ever record a sample. */
const script = onDemand<{ Recorder: typeof Recorder }>("recorder");

export async function loadRecorder(parts: RecorderParts): Promise<Recorder> {
  return new (await script.load()).Recorder(parts);
}

import { setTimeout as sleep } from "node:timers/promises";
import type { Model } from "../model.ts";
import { demoReply } from "./reply.ts";

const PAUSE_MS = 15;

export const demoModel: Model = {
  name: "Scripted demo",
  note: "The model is a script, not an AI. The blocks it writes, the tools and the files are real.",
  async *answer(messages, signal): AsyncGenerator<string> {
    for (const [piece] of demoReply(messages).matchAll(/.{1,16}/gsu)) {
      await sleep(PAUSE_MS, undefined, { signal });
      yield piece;
    }
  },
};

import { readFileSync } from "node:fs";
import { join } from "node:path";
import bundledAdapters from "virtual:bundled-adapters";
import { expect, test } from "vitest";
import { loneResponses } from "../../../src/core/adapter/sample/lone.ts";
import { replayAny } from "../../../src/core/adapter/sample/replay.ts";
import { Scrubber } from "../../../src/core/adapter/sample/scrubber.ts";
import { load } from "./support.ts";

const shared = process.env.CHAT_PLUS_SHARED;

test.skipIf(!shared)(
  "every captured stream replays to its answer, and still does once it is scrubbed",
  async () => {
    const read = (name: string) => readFileSync(join(shared!, "captures", name), "utf8");
    for (const { site, file, url, utf16Length, starts, ends } of JSON.parse(read("streams.json"))) {
      const adapter = load(bundledAdapters.find(({ id }) => id === site)!.script);
      const replay = async (url: string, text: string) =>
        (await replayAny(adapter, loneResponses(await adapter.meta(), url, Buffer.from(text)))).answer ?? "";
      const answer = await replay(url, read(file));
      expect([answer.length, answer.slice(0, starts.length), answer.slice(-ends.length)], file).toEqual([
        utf16Length,
        starts,
        ends,
      ]);

      const scrubber = new Scrubber(answer);
      scrubber.text(read(file));
      expect(await replay(scrubber.url(url), scrubber.text(read(file))), file).toBe(answer);
    }
  },
);

import { existsSync, readFileSync } from "node:fs";
import bundledAdapters from "virtual:bundled-adapters";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/companion/cli/package-root.ts";
import { loneResponses } from "../../../src/core/adapter/sample/lone.ts";
import { replayAny } from "../../../src/core/adapter/sample/replay.ts";
import { load } from "./support.ts";

const withSamples = bundledAdapters.filter(({ id }) =>
  existsSync(packagePath("sites", id, "samples/expected.json")),
);

test.each(withSamples)(
  "the samples of $id replay to their answers, if they are finished",
  async ({ id, script, meta }) => {
    const read = (name: string) => readFileSync(packagePath("sites", id, "samples", name));
    for (const [name, { url, ending, answer }] of Object.entries<any>(
      JSON.parse(String(read("expected.json"))),
    )) {
      const reading = await replayAny(load(script), loneResponses(meta, url, read(name)));
      expect(reading.answer, name).toBe(ending === "finished" ? answer : undefined);
    }
  },
);

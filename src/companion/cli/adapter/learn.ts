import { learn } from "../../../core/adapter/learn/learn.ts";
import { keepsAll, writeScript } from "../../../core/adapter/learn/script.ts";
import { readsPage } from "../../../core/adapter/page-turn.ts";
import { readSample } from "../../../core/adapter/sample/format.ts";
import { translate } from "../../../core/i18n/catalogues.ts";
import { notice, noticeOf } from "../../../core/i18n/notice.ts";
import { readArchive, readScript } from "./files.ts";
import { inSandbox } from "./sandbox.ts";

export interface LearnFlags {
  sample: string;
  repair?: string;
}

export async function runLearn({ sample: path, repair }: LearnFlags): Promise<void> {
  const sample = await readArchive(path, readSample);
  const script = repair === undefined ? null : await readScript(repair);
  const draft = await inSandbox((withScript) => learn(sample, withScript, script)).catch((cause: unknown) => {
    throw new Error(`${path}: ${translate(noticeOf(cause))}`, { cause });
  });
  process.stdout.write(writeScript(draft));
  if (script !== null && draft.base === null)
    console.error(`${repair} does not load, so nothing of it was kept.`);
  if (keepsAll(draft)) console.error(`${repair} fits this sample as it is.`);
  else if (readsPage(draft.ways.traffic[0] ?? {})) console.error(translate(notice("learnThroughPage")));
}

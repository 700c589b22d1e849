import { readFileSync } from "node:fs";
import { noticeOf } from "../../../src/core/i18n/notice.ts";
import { mergeBackup } from "../../../src/core/settings/backup/merge.ts";
import { readBackup } from "../../../src/core/settings/backup/read.ts";
import { DEFAULT_SETTINGS } from "../../../src/core/settings/defaults.ts";

export function fixture(name) {
  return readFileSync(new URL(`../../fixtures/settings/${name}.json`, import.meta.url), "utf8");
}

export function imported(text, into = DEFAULT_SETTINGS) {
  return mergeBackup(into, readBackup(text));
}

export function refusal(action) {
  try {
    action();
  } catch (error) {
    return noticeOf(error);
  }
  throw new Error("It was accepted.");
}

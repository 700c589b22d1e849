import { mkdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { isRecord } from "../../../core/lib/own.ts";
import { ACCOUNT_KEY } from "../../../core/mcp/oauth/account.ts";
import type { KeyValueStore } from "../../../core/mcp/store.ts";

/** Keeps each sign-in in a file that only the user can read. The rest is found out anew by each gateway. */
export function accountStore(stateFolder: string): KeyValueStore {
  const folder = join(stateFolder, "sign-ins");
  const fileOf = (key: string): string | undefined =>
    key.startsWith(ACCOUNT_KEY) ? join(folder, `${key.slice(ACCOUNT_KEY.length)}.json`) : undefined;
  return {
    async get(key): Promise<unknown> {
      const file = fileOf(key);
      return file && JSON.parse(await readFile(file, "utf8"));
    },
    async set(key, value): Promise<void> {
      const file = fileOf(key);
      if (!file) return;
      // Without tokens there is only the URL to keep, which may hold a key.
      if (!isRecord(value) || !value.grant) return rm(file, { force: true });
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeFileAtomic(file, JSON.stringify(value), { mode: 0o600 });
    },
    async delete(key): Promise<void> {
      const file = fileOf(key);
      if (file) await rm(file, { force: true });
    },
  };
}

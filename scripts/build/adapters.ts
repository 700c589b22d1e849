import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import type { Plugin } from "vite";
import type { Adapter, AdapterMeta } from "../../src/core/adapter/contract.ts";
import { buildContractScript, type ContractScript } from "./contract-script.ts";

const SITES = fileURLToPath(new URL("../../sites", import.meta.url));
const SUFFIX = "?adapter";
const LIST = "virtual:bundled-adapters";

function bundledAdapters(): (ContractScript & { id: string; meta: AdapterMeta })[] {
  return readdirSync(SITES)
    .sort()
    .map((id) => ({ id, entry: join(SITES, id, "adapter.ts") }))
    .filter(({ entry }) => existsSync(entry))
    .map(({ id, entry }) => {
      const built = buildContractScript(entry);
      const adapter: Adapter = runInNewContext(`(() => {${built.script}})()`, {}, { filename: entry });
      return { ...built, id, meta: adapter.meta };
    });
}

/** Every host that a bundled adapter serves, for the manifest's host permissions. */
export function bundledHosts(): string[] {
  return [...new Set(bundledAdapters().flatMap(({ meta }) => meta.hosts ?? []))];
}

/**
 * `import script from "./adapter.ts?adapter"` gives that module as a contract script, and
 * `virtual:bundled-adapters` gives `{ id, script, meta }` for every `sites/<id>/adapter.ts`.
 */
export function adapters(): Plugin {
  return {
    name: "chat-plus:adapters",
    enforce: "pre",
    resolveId: (id) => (id === LIST ? `\0${LIST}` : null),
    load(id): string | null {
      const watch = ({ files }: ContractScript): void => {
        for (const file of files) this.addWatchFile(file);
      };
      if (id.endsWith(SUFFIX)) {
        const built = buildContractScript(id.slice(0, -SUFFIX.length));
        watch(built);
        return `export default ${JSON.stringify(built.script)};`;
      }
      if (id !== `\0${LIST}`) return null;
      const all = bundledAdapters();
      all.forEach(watch);
      return `export default ${JSON.stringify(all.map(({ id, script, meta }) => ({ id, script, meta })))};`;
    },
  };
}

import { readFileSync } from "node:fs";
import type { Plugin } from "vite";

/** The contract holds nothing but types and imports nothing, so it is its own declaration file. */
export function contractTypes(): Plugin {
  return {
    name: "chat-plus:contract-types",
    generateBundle(): void {
      const source = readFileSync(new URL("../../src/core/adapter/contract.ts", import.meta.url), "utf8");
      this.emitFile({ type: "asset", fileName: "adapter.d.ts", source });
    },
  };
}

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Plugin } from "vite";

/** Most Chinese, Japanese and Korean PDFs cannot be read without these. The rest of pdfjs-dist is not needed. */
export function cmaps(): Plugin {
  return {
    name: "chat-plus:cmaps",
    generateBundle(): void {
      const folder = join(
        dirname(createRequire(import.meta.url).resolve("pdfjs-dist/package.json")),
        "cmaps",
      );
      for (const name of readdirSync(folder)) {
        this.emitFile({ type: "asset", fileName: `cmaps/${name}`, source: readFileSync(join(folder, name)) });
      }
    },
  };
}

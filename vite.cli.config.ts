import { defineConfig } from "vite";
import manifest from "./package.json" with { type: "json" };
import { cmaps } from "./scripts/build/cmaps.ts";
import { contractTypes } from "./scripts/build/contract-types.ts";
import { notices } from "./scripts/build/notices.ts";
import { sourcePlugins } from "./scripts/build/plugins.ts";

/** The `chat-plus` command. Run-time dependencies stay imports; everything else is bundled. */
export default defineConfig({
  plugins: [...sourcePlugins(), contractTypes(), cmaps(), notices({ emit: true })],
  publicDir: false,
  ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
  // jsonc-parser's main entry is UMD, whose requires no bundler can follow.
  resolve: { alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" } },
  build: {
    ssr: "src/companion/cli/main.ts",
    target: "node20",
    outDir: "dist/cli",
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});

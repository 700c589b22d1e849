import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { sourcePlugins } from "../../scripts/build/plugins.ts";

// Every front-end and every redesign, which takes too long for `npm test`.
export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  plugins: sourcePlugins(),
  test: {
    include: ["tests/front-ends/*.test.ts"],
    globalSetup: "tests/support/browser-setup.ts",
    maxWorkers: 2,
    reporters: "verbose",
    testTimeout: 300_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 45_000 } },
  },
});

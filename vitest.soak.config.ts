import { defineConfig } from "vitest/config";
import { sourcePlugins } from "./scripts/build/plugins.ts";

// Tests that take many minutes, and so stay out of `npm test`.
export default defineConfig({
  plugins: sourcePlugins(),
  test: {
    include: ["tests/soak/*.test.ts"],
    globalSetup: "tests/support/browser-setup.ts",
    css: true,
    fileParallelism: false,
    testTimeout: 30 * 60_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 45_000 } },
  },
});

import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { sourcePlugins } from "./scripts/build/plugins.ts";

export default defineConfig({
  test: {
    // Vitest would leave one processor free, and so use one worker on two. A browser test also waits a lot.
    maxWorkers: Math.max(2, availableParallelism() >> 1),
    globalSetup: "tests/support/sandbox-setup.ts",
    projects: [
      {
        plugins: sourcePlugins(),
        test: {
          name: "unit",
          // Importing the source anew for each file takes a fifth of the time. So a test restores what it stubs.
          isolate: false,
          include: ["tests/unit/**/*.test.ts", "sites/**/*.test.ts"],
          testTimeout: 60_000,
        },
      },
      {
        plugins: sourcePlugins(),
        test: {
          name: "browser",
          isolate: false,
          include: ["tests/browser/**/*.test.ts"],
          globalSetup: "tests/support/browser-setup.ts",
          // Otherwise the playground is served with an empty style sheet.
          css: true,
          // After the other projects, which would starve the browsers of processor time.
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          hookTimeout: 180_000,
          expect: { poll: { timeout: 45_000 } },
        },
      },
      {
        test: {
          name: "conformance",
          include: ["tests/conformance/*.test.ts"],
          // By itself, since one scenario measures how long the client waits.
          sequence: { groupOrder: 2 },
          testTimeout: 60_000,
        },
      },
    ],
  },
});

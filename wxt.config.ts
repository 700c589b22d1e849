import { defineConfig } from "wxt";
import { bundledHosts } from "./scripts/build/adapters.ts";
import { extensionFiles } from "./scripts/build/extension-files.ts";
import { notices } from "./scripts/build/notices.ts";
import { sourcePlugins } from "./scripts/build/plugins.ts";
import { FIREFOX_ID } from "./src/core/local/names.ts";

const EXTENSION_CSP = "script-src 'self' 'wasm-unsafe-eval'; object-src 'self'";
const SANDBOX_CSP =
  "sandbox allow-scripts; default-src 'none'; script-src 'self' blob: 'wasm-unsafe-eval'; worker-src blob:";

export default defineConfig({
  srcDir: "src/extension",
  outDir: "dist",
  outDirTemplate: "{{browser}}",
  manifestVersion: 3,
  imports: false,
  modules: ["@wxt-dev/module-react"],
  vite: () => ({
    plugins: [...sourcePlugins(), notices({ emit: false })],
    // The size warning is about downloads, and these files load from disk.
    build: { chunkSizeWarningLimit: 1500, rolldownOptions: { checks: { pluginTimings: false } } },
  }),
  zip: {
    // Only what is listed goes to Firefox's reviewers, so a stray capture or config in the checkout cannot.
    excludeSources: ["**"],
    includeSources: [
      "{src,sites,scripts,public,docs}/**",
      "{package,package-lock,tsconfig}.json",
      "{wxt,vite.cli}.config.ts",
      "{LICENSE,README.md}",
    ],
  },
  hooks: {
    async "build:publicAssets"(wxt, files): Promise<void> {
      files.push(...(await extensionFiles(wxt.config.root)));
    },
  },
  manifest: ({ browser }) => ({
    name: "__MSG_extensionName__",
    description: "__MSG_extensionDescription__",
    default_locale: "en",
    action: { default_title: "__MSG_openPanel__" },
    commands: {
      // Chrome does not assign the one key, and Firefox's History menu takes the other.
      "stop-loop": {
        suggested_key: { default: browser === "firefox" ? "Alt+Shift+X" : "Alt+Shift+S" },
        description: "__MSG_stopLoopCommand__",
      },
    },
    // activeTab lets the panel name a host that has no permission yet, so that the user can add it.
    permissions: [
      "storage",
      "scripting",
      "identity",
      "activeTab",
      "nativeMessaging",
      ...(browser === "firefox" ? [] : ["offscreen"]),
    ],
    optional_permissions: ["notifications"],
    host_permissions: ["127.0.0.1", "localhost", ...bundledHosts()].map((host) => `*://${host}/*`),
    optional_host_permissions: ["*://*/*"],
    ...(browser === "firefox"
      ? {
          content_security_policy: { extension_pages: EXTENSION_CSP },
          browser_specific_settings: {
            gecko: {
              id: FIREFOX_ID,
              strict_min_version: "140.0",
              // Mozilla counts whatever leaves the browser, also for the user's own servers.
              data_collection_permissions: {
                required: ["authenticationInfo", "personalCommunications", "websiteContent"],
              },
            },
          },
        }
      : {
          content_security_policy: { extension_pages: EXTENSION_CSP, sandbox: SANDBOX_CSP },
          minimum_chrome_version: "120",
        }),
  }),
});

import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { ResolvedPublicFile } from "wxt";
import { CATALOGUES } from "../../src/core/i18n/catalogues.ts";
import { NOTICES_FILE, recordBundled, thirdPartyNotices } from "./notices.ts";
import { bundleScript } from "./script-text.ts";

function localeFiles(): ResolvedPublicFile[] {
  return Object.entries(CATALOGUES).map(([language, catalogue]) => {
    // In the browser's format a dollar sign that is not an argument is doubled.
    const messages = Object.entries(catalogue).map(([key, text]) => [
      key,
      { message: text.replace(/\$(?![1-9])/g, "$$$$") },
    ]);
    return {
      relativeDest: `_locales/${language}/messages.json`,
      contents: JSON.stringify(Object.fromEntries(messages)),
    };
  });
}

/** The Worker and its wasm ship once each, as files. The bundler would inline or repeat them. */
export async function extensionFiles(root: string): Promise<ResolvedPublicFile[]> {
  const wasm = createRequire(resolve(root, "package.json")).resolve(
    "@jitl/quickjs-wasmfile-release-sync/wasm",
  );
  const worker = await bundleScript(resolve(root, "src/core/sandbox/web-worker.ts"));
  recordBundled([wasm]);
  return [
    { relativeDest: "LICENSE", absoluteSrc: resolve(root, "LICENSE") },
    { relativeDest: NOTICES_FILE, contents: thirdPartyNotices() },
    { relativeDest: "quickjs.wasm", absoluteSrc: wasm },
    { relativeDest: "sandbox-worker.js", contents: worker.text },
    ...localeFiles(),
  ];
}

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { version } from "../../../../package.json";
import { expandHome } from "../../gateway/config/variables.ts";
import { dataFolder } from "../../host/places.ts";
import { type System, thisSystem } from "../../host/system.ts";
import { BROWSER_KINDS, type BrowserKind } from "../browser/products.ts";
import { packagePath } from "../package-root.ts";
import { checkReplaceable, isEarlierCopy, replaceFolder } from "./copy.ts";

export interface ExtensionFlags {
  browser?: BrowserKind;
  dir?: string;
}

const STEPS = {
  chrome: (folder: string): string => `Chrome, Edge or another Chromium browser
  1. Open chrome://extensions (in Edge, edge://extensions) and switch on Developer mode.
  2. Choose "Load unpacked", and pick this folder:
     ${folder}`,
  firefox: (folder: string): string => `Firefox
  1. Open about:debugging#/runtime/this-firefox.
  2. Choose "Load Temporary Add-on", and pick this file:
     ${join(folder, "manifest.json")}
  Firefox removes an unsigned add-on when it quits. Export a backup in the side panel to keep your settings.`,
};

export const RELOAD_STEP = "If it is loaded already, press Reload on its card, then reload your chat tabs.";

export function loadingSteps(parent: string, kinds: readonly BrowserKind[]): string[] {
  return kinds.map((kind) => STEPS[kind](join(parent, kind)));
}

/** Chrome derives the extension's id, and so its storage, from the path. */
export function extensionFolder(system: System, dir?: string): string {
  if (dir?.trim() === "") throw new Error("--dir is empty. Give a folder, or leave the option out.");
  return resolve(dir === undefined ? join(dataFolder(system), "extension") : expandHome(dir));
}

/** Copies each build from `dist` to a folder in `parent`, and says whether one was there before. */
export async function placeExtension(
  parent: string,
  kinds: readonly BrowserKind[],
  dist: string = packagePath("dist"),
): Promise<boolean> {
  const builds = kinds.map((kind) => ({ source: join(dist, kind), folder: join(parent, kind) }));
  const missing = builds.find(({ source }) => !existsSync(join(source, "manifest.json")));
  if (missing) throw new Error(`${missing.source} holds no extension. In a checkout, run \`npm run build\`.`);

  const isUpdate = builds.some(({ folder }) => isEarlierCopy(folder));
  try {
    for (const { folder } of builds) checkReplaceable(folder);
    for (const { source, folder } of builds) await replaceFolder(source, folder);
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new Error(`Cannot put the extension in ${parent}: ${reason}\nChoose another folder with --dir.`, {
      cause,
    });
  }
  return isUpdate;
}

export async function runExtension({ browser, dir }: ExtensionFlags): Promise<void> {
  const parent = extensionFolder(thisSystem(), dir);
  const kinds = browser ? [browser] : BROWSER_KINDS;
  const isUpdate = await placeExtension(parent, kinds);
  const paragraphs = [
    `Chat Plus ${version} is in ${parent}`,
    ...(isUpdate ? [RELOAD_STEP] : []),
    ...loadingSteps(parent, kinds),
    "Then open a chat site, and click Chat Plus in the browser's toolbar or extensions menu.",
  ];
  console.log(paragraphs.join("\n\n"));
}

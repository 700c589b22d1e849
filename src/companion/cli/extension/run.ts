import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { version } from "../../../../package.json";
import { expandHome } from "../../gateway/config/variables.ts";
import { packagePath } from "../package-root.ts";
import { checkReplaceable, isEarlierCopy, replaceFolder } from "./copy.ts";

export interface ExtensionFlags {
  browser?: "chrome" | "firefox";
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

/** Chrome derives the extension's id, and so its storage, from the path. npm's own folders move. */
function stableFolder({ XDG_DATA_HOME, LOCALAPPDATA }: NodeJS.ProcessEnv): string {
  const data =
    XDG_DATA_HOME ||
    (process.platform === "win32" && LOCALAPPDATA) ||
    join(homedir(), process.platform === "darwin" ? "Library/Application Support" : ".local/share");
  return join(data, "chat-plus", "extension");
}

export async function runExtension({ browser, dir }: ExtensionFlags): Promise<void> {
  if (dir?.trim() === "") throw new Error("--dir is empty. Give a folder, or leave the option out.");
  const parent = resolve(dir === undefined ? stableFolder(process.env) : expandHome(dir));
  const builds = (browser ? [browser] : (["chrome", "firefox"] as const)).map((name) => ({
    name,
    source: packagePath("dist", name),
    folder: join(parent, name),
  }));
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

  const paragraphs = [
    `Chat Plus ${version} is in ${parent}`,
    ...(isUpdate ? ["If it is loaded already, press Reload on its card, then reload your chat tabs."] : []),
    ...builds.map(({ name, folder }) => STEPS[name](folder)),
    "Then open a chat site, and click Chat Plus in the browser's toolbar or extensions menu.",
  ];
  console.log(paragraphs.join("\n\n"));
}

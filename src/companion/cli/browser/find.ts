import { homedir } from "node:os";
import { basename, join } from "node:path";
import { getInstalledBrowsers, getVersionComparator } from "@puppeteer/browsers";
import which from "which";
import { thisSystem } from "../../host/system.ts";
import { BROWSER_KINDS, type BrowserKind, PRODUCTS, programsOf } from "./products.ts";

export { BROWSER_KINDS, type BrowserKind };

export interface FoundBrowser {
  kind: BrowserKind;
  path: string;
}

/** Each names a browser's program, and wins over any search. */
export const PATH_SETTINGS: Record<BrowserKind, string> = {
  chrome: "CHAT_PLUS_CHROME",
  firefox: "CHAT_PLUS_FIREFOX",
};

export function downloadFolder(): string {
  return join(homedir(), ".cache", "chat-plus");
}

async function downloaded(kind: BrowserKind): Promise<string[]> {
  return (await getInstalledBrowsers({ cacheDir: downloadFolder() }))
    .filter(({ browser }) => browser === kind)
    .sort((a, b) => getVersionComparator(a.browser)(b.buildId, a.buildId))
    .map(({ executablePath }) => executablePath);
}

function locate(program: string): string | null {
  return which.sync(program, { nothrow: true });
}

export async function findBrowser(kind: BrowserKind): Promise<FoundBrowser | null> {
  const setting = process.env[PATH_SETTINGS[kind]];
  if (setting) return { kind, path: requireProgram(setting, PATH_SETTINGS[kind]) };
  const installed = PRODUCTS.filter((product) => product.kind === kind).flatMap((product) =>
    programsOf(product, thisSystem()),
  );
  // A download comes first: whoever made one could not use what was installed.
  for (const candidate of [...(await downloaded(kind)), ...installed]) {
    const path = locate(candidate);
    if (path) return { kind, path };
  }
  return null;
}

/** A browser that the user named by its command or its path. */
export function namedBrowser(program: string): FoundBrowser {
  const kind = /firefox/i.test(basename(program)) ? "firefox" : "chrome";
  return { kind, path: requireProgram(program, "--browser") };
}

function requireProgram(program: string, namedBy: string): string {
  const path = locate(program);
  if (path) return path;
  throw new Error(`${namedBy} names "${program}", which is no program here. Give the browser's full path.`);
}

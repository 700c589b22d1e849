import { homedir } from "node:os";
import { basename, join } from "node:path";
import { getInstalledBrowsers, getVersionComparator } from "@puppeteer/browsers";
import which from "which";

/** The two builds of the extension. `chrome` serves Chrome, Chromium and Edge. */
export const BROWSER_KINDS = ["chrome", "firefox"] as const;
export type BrowserKind = (typeof BROWSER_KINDS)[number];

export interface FoundBrowser {
  kind: BrowserKind;
  path: string;
}

/** Each names a browser's program, and wins over any search. */
export const PATH_SETTINGS: Record<BrowserKind, string> = {
  chrome: "CHAT_PLUS_CHROME",
  firefox: "CHAT_PLUS_FIREFOX",
};

interface Product {
  kind: BrowserKind;
  commands: string[];
  mac: string;
  windows: string;
}

/** In order of preference. */
const PRODUCTS: Product[] = [
  {
    kind: "chrome",
    commands: ["google-chrome", "google-chrome-stable", "chrome"],
    mac: "Google Chrome.app/Contents/MacOS/Google Chrome",
    windows: "Google/Chrome/Application/chrome.exe",
  },
  {
    kind: "chrome",
    commands: ["chromium", "chromium-browser"],
    mac: "Chromium.app/Contents/MacOS/Chromium",
    windows: "Chromium/Application/chrome.exe",
  },
  {
    kind: "chrome",
    commands: ["microsoft-edge", "microsoft-edge-stable", "msedge"],
    mac: "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    windows: "Microsoft/Edge/Application/msedge.exe",
  },
  {
    kind: "firefox",
    commands: ["firefox", "firefox-esr"],
    mac: "Firefox.app/Contents/MacOS/firefox",
    windows: "Mozilla Firefox/firefox.exe",
  },
];

export function downloadFolder(): string {
  return join(homedir(), ".cache", "chat-plus");
}

function usualPlaces({ mac, windows }: Product): string[] {
  if (process.platform === "darwin") return ["/", homedir()].map((root) => join(root, "Applications", mac));
  if (process.platform !== "win32") return [];
  const { PROGRAMFILES, "PROGRAMFILES(X86)": PROGRAMFILES_X86, LOCALAPPDATA } = process.env;
  return [PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA].flatMap((root) =>
    root ? [join(root, windows)] : [],
  );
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
  const installed = PRODUCTS.filter((product) => product.kind === kind).flatMap((product) => [
    ...product.commands,
    ...usualPlaces(product),
  ]);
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

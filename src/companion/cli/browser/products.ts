import { join } from "node:path";
import type { System } from "../../host/system.ts";

/** The two builds of the extension. `chrome` serves Chrome, Chromium and Edge. */
export const BROWSER_KINDS = ["chrome", "firefox"] as const;
export type BrowserKind = (typeof BROWSER_KINDS)[number];

export interface Product {
  name: string;
  kind: BrowserKind;
  /** Its commands, its program under Applications, and its program under Program Files. */
  program?: { commands: string[]; mac: string; windows: string };
  /** Its user data: under ~/.config (Firefox: under ~), Application Support, and LOCALAPPDATA. */
  data: { linux: string; mac: string; windows: string };
  /** Under HKCU\Software, where it looks for native hosts on Windows. */
  registry: string;
}

const CHROME_KEY = "Google\\Chrome";
const EDGE_KEY = "Microsoft\\Edge";

/** A browser that is known by its user data alone. */
function relative(name: string, linux: string, mac: string, windows: string, registry = CHROME_KEY): Product {
  return { name, kind: "chrome", data: { linux, mac, windows }, registry };
}

/** In order of preference. */
export const PRODUCTS: Product[] = [
  {
    name: "Chrome",
    kind: "chrome",
    program: {
      commands: ["google-chrome", "google-chrome-stable", "chrome"],
      mac: "Google Chrome.app/Contents/MacOS/Google Chrome",
      windows: "Google/Chrome/Application/chrome.exe",
    },
    data: { linux: "google-chrome", mac: "Google/Chrome", windows: "Google/Chrome" },
    registry: CHROME_KEY,
  },
  {
    name: "Chromium",
    kind: "chrome",
    program: {
      commands: ["chromium", "chromium-browser"],
      mac: "Chromium.app/Contents/MacOS/Chromium",
      windows: "Chromium/Application/chrome.exe",
    },
    data: { linux: "chromium", mac: "Chromium", windows: "Chromium" },
    registry: "Chromium",
  },
  {
    name: "Edge",
    kind: "chrome",
    program: {
      commands: ["microsoft-edge", "microsoft-edge-stable", "msedge"],
      mac: "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
      windows: "Microsoft/Edge/Application/msedge.exe",
    },
    data: { linux: "microsoft-edge", mac: "Microsoft Edge", windows: "Microsoft/Edge" },
    registry: EDGE_KEY,
  },
  {
    name: "Firefox",
    kind: "firefox",
    program: {
      commands: ["firefox", "firefox-esr"],
      mac: "Firefox.app/Contents/MacOS/firefox",
      windows: "Mozilla Firefox/firefox.exe",
    },
    data: { linux: ".mozilla", mac: "Mozilla", windows: "Mozilla/Firefox" },
    registry: "Mozilla",
  },
  relative("Chrome Beta", "google-chrome-beta", "Google/Chrome Beta", "Google/Chrome Beta"),
  relative("Chrome Dev", "google-chrome-unstable", "Google/Chrome Dev", "Google/Chrome Dev"),
  relative("Edge Beta", "microsoft-edge-beta", "Microsoft Edge Beta", "Microsoft/Edge Beta", EDGE_KEY),
  relative("Edge Dev", "microsoft-edge-dev", "Microsoft Edge Dev", "Microsoft/Edge Dev", EDGE_KEY),
  relative(
    "Brave",
    "BraveSoftware/Brave-Browser",
    "BraveSoftware/Brave-Browser",
    "BraveSoftware/Brave-Browser",
  ),
  relative("Vivaldi", "vivaldi", "Vivaldi", "Vivaldi"),
];

/** The commands and full paths under which it may be installed. */
export function programsOf({ program }: Product, { platform, env, home }: System): string[] {
  if (!program) return [];
  const { commands, mac, windows } = program;
  if (platform === "darwin")
    return [...commands, ...["/", home].map((root) => join(root, "Applications", mac))];
  if (platform !== "win32") return commands;
  const roots = [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA];
  return [...commands, ...roots.flatMap((root) => (root ? join(root, windows) : []))];
}

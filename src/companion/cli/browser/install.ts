import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { type BrowserKind, downloadFolder, type FoundBrowser, findBrowser, PATH_SETTINGS } from "./find.ts";

const DEBIAN_PACKAGES: Record<BrowserKind, string> = { chrome: "chromium", firefox: "firefox-esr" };
const NAMES: Record<BrowserKind, string> = { chrome: "Chrome, Chromium or Edge", firefox: "Firefox" };

/** Ubuntu does not count: its packages of these names only install snaps. */
function isDebian(): boolean {
  return existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"));
}

function aptGet(...args: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  return spawnSync("apt-get", ["-qq", ...args], { env, stdio: ["ignore", "ignore", "inherit"] }).status === 0;
}

/** Only as root on Debian, as in a fresh container. Elsewhere the user installs it. */
export function installWithApt(name: string): boolean {
  if (process.getuid?.() !== 0 || !isDebian()) return false;
  console.error(`Installing ${name} with apt…`);
  // One broken source fails the update, yet the others may still hold the package.
  aptGet("update");
  return aptGet("install", "-y", "--no-install-recommends", name);
}

function installCommand(kind: BrowserKind): string {
  return isDebian()
    ? `sudo apt-get install ${DEBIAN_PACKAGES[kind]}`
    : `npx @puppeteer/browsers install ${kind}@stable --path "${downloadFolder()}"`;
}

/** The first of these kinds that is here. With none, the first is installed, or the error gives the command. */
export async function ensureBrowser(kinds: readonly [BrowserKind, ...BrowserKind[]]): Promise<FoundBrowser> {
  for (const kind of kinds) {
    const found = await findBrowser(kind);
    if (found) return found;
  }
  const [kind] = kinds;
  const found = installWithApt(DEBIAN_PACKAGES[kind]) && (await findBrowser(kind));
  if (found) return found;
  throw new Error(
    `${NAMES[kind]} was not found. Set ${PATH_SETTINGS[kind]} to its path, or install it:\n\n  ${installCommand(kind)}\n`,
  );
}

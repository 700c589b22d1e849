// Where each browser looks for a native messaging host. All places are the user's own.
import { existsSync } from "node:fs";
import { mkdir, rm, rmdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import which from "which";
import writeFileAtomic from "write-file-atomic";
import { HOST_NAME } from "../../../core/local/names.ts";
import { pathOf } from "../../host/environment.ts";
import { companionFolder, type Installation } from "../../host/installation.ts";
import { powerShell, type System } from "../../host/system.ts";
import { type BrowserKind, PRODUCTS, type Product, programsOf } from "../browser/products.ts";
import { allowedIds } from "./extension-id.ts";
import { launcherFile } from "./launcher.ts";

function userDataOf({ kind, data }: Product, { platform, env, home }: System): string {
  if (platform === "darwin") return join(home, "Library/Application Support", data.mac);
  if (platform === "win32") return join(env.LOCALAPPDATA || join(home, "AppData/Local"), data.windows);
  const config = env.CHROME_CONFIG_HOME || env.XDG_CONFIG_HOME || join(home, ".config");
  return join(kind === "firefox" ? home : config, data.linux);
}

export function manifestFile(product: Product, system: System): string {
  if (system.platform === "win32") return join(companionFolder(system), `${product.kind}.json`);
  const isLowerCase = product.kind === "firefox" && system.platform !== "darwin";
  const folder = isLowerCase ? "native-messaging-hosts" : "NativeMessagingHosts";
  return join(userDataOf(product, system), folder, `${HOST_NAME}.json`);
}

export function registryKey({ registry }: Product): string {
  return `HKCU\\Software\\${registry}\\NativeMessagingHosts\\${HOST_NAME}`;
}

/** The file that the product's key names on Windows, or an empty text. */
export function readRegistry(product: Product, system: System): Promise<string> {
  const key = registryKey(product).replace("HKCU", "HKEY_CURRENT_USER");
  return powerShell(system, `[Microsoft.Win32.Registry]::GetValue('${key}', '', '')`).catch(() => "");
}

/** One that has never been opened has no user data, and one that was unpacked by hand is on no PATH. */
export function installedBrowsers(system: System): Product[] {
  const isProgram = (program: string): boolean =>
    which.sync(program, { path: pathOf(system.env) || system.home, nothrow: true }) !== null;
  return PRODUCTS.filter(
    (product) => existsSync(userDataOf(product, system)) || programsOf(product, system).some(isProgram),
  );
}

/** Browsers whose confinement may keep them from starting the companion. */
export function confinedBrowsers({ platform, home }: System): string[] {
  const folders = {
    "Chromium (snap)": "snap/chromium",
    "Firefox (snap)": "snap/firefox",
    "Chrome (Flatpak)": ".var/app/com.google.Chrome",
    "Chromium (Flatpak)": ".var/app/org.chromium.Chromium",
    "Edge (Flatpak)": ".var/app/com.microsoft.Edge",
    "Firefox (Flatpak)": ".var/app/org.mozilla.firefox",
  };
  if (platform !== "linux") return [];
  return Object.entries(folders).flatMap(([name, folder]) => (existsSync(join(home, folder)) ? name : []));
}

export function manifestText(kind: BrowserKind, installation: Installation, system: System): string {
  const ids = allowedIds(kind, installation, system.platform);
  const manifest = {
    name: HOST_NAME,
    description: "Starts the local tools of Chat Plus",
    path: launcherFile(companionFolder(system), system.platform),
    type: "stdio",
    ...(kind === "firefox"
      ? { allowed_extensions: ids }
      : { allowed_origins: ids.map((id) => `chrome-extension://${id}/`) }),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

export async function register(product: Product, installation: Installation, system: System): Promise<void> {
  const file = manifestFile(product, system);
  await mkdir(dirname(file), { recursive: true });
  await writeFileAtomic(file, manifestText(product.kind, installation, system));
  if (system.platform === "win32")
    await system.run("reg.exe", ["add", registryKey(product), "/ve", "/t", "REG_SZ", "/d", file, "/f"]);
}

export async function removeIfEmpty(...folders: string[]): Promise<void> {
  for (const folder of folders) await rmdir(folder).catch(() => {});
}

/** For every browser, since one may have been uninstalled since. */
export async function unregisterAll(system: System): Promise<void> {
  for (const product of PRODUCTS) {
    const file = manifestFile(product, system);
    if (!existsSync(file)) continue;
    await rm(file);
    if (system.platform !== "win32") await removeIfEmpty(dirname(file), userDataOf(product, system));
  }
  if (system.platform !== "win32") return;
  for (const key of new Set(PRODUCTS.map(registryKey))) {
    await system.run("reg.exe", ["delete", key, "/f"]).catch(() => {}); // It fails for a key that is not there.
  }
}

import { realpathSync } from "node:fs";
import { basename, join } from "node:path";
import which from "which";
import writeFileAtomic from "write-file-atomic";
import { version } from "../../../../package.json";
import { pathDelimiter, pathOf } from "../../host/environment.ts";
import {
  companionFolder,
  FOLDER_VARIABLES,
  type Installation,
  readInstallation,
  writeInstallation,
} from "../../host/installation.ts";
import { configFolder } from "../../host/places.ts";
import { currentRun } from "../../host/runs.ts";
import type { System } from "../../host/system.ts";
import { BROWSER_KINDS, PRODUCTS, type Product } from "../browser/products.ts";
import { extensionFolder, placeExtension } from "../extension/run.ts";
import { copyCompanion, removeOtherCopies } from "./copies.ts";
import { launcherFile, launcherText } from "./launcher.ts";
import { installedBrowsers, register } from "./registration.ts";

export interface InstallOptions {
  /** The package to install from. */
  root: string;
  extensionIds?: string[];
  dir?: string;
}

export interface Installed {
  installation: Installation;
  isUpdate: boolean;
  registered: Product[];
  refused: { product: Product; error: unknown }[];
}

/** npm and npx put these on the PATH of what they run, and they go with the checkout or the cache. */
const NPMS_OWN = /node_modules[\\/]\.bin$|node-gyp-bin$/;

function terminalPath(system: System): string {
  const delimiter = pathDelimiter(system);
  return pathOf(system.env)
    .split(delimiter)
    .filter((folder) => /^([a-z]:)?[\\/]/i.test(folder) && !NPMS_OWN.test(folder))
    .join(delimiter);
}

/** Homebrew's link to Node outlasts an upgrade, while the file behind it does not. */
function lastingNode(path: string): string {
  const linked = which.sync("node", { path, nothrow: true });
  const isThisOne = linked && realpathSync(linked) === realpathSync(process.execPath);
  // fnm makes a link for each shell, and removes it later.
  return isThisOne && !linked.includes("fnm_multishells") ? linked : process.execPath;
}

/** The launcher and the record change only once the new copy is whole. */
export async function install(
  { root, extensionIds = [], dir }: InstallOptions,
  system: System,
): Promise<Installed> {
  const folder = companionFolder(system);
  const earlier = await readInstallation(folder);
  const parent = extensionFolder(system, dir ?? earlier?.extensionFolder);
  const isUpdate = await placeExtension(parent, BROWSER_KINDS, join(root, "dist"));
  const path = terminalPath(system);
  const installation: Installation = {
    version,
    copy: copyCompanion(root, folder, earlier?.copy),
    node: lastingNode(path),
    path,
    folders: Object.fromEntries(
      FOLDER_VARIABLES.flatMap((name) => (system.env[name] ? [[name, system.env[name]]] : [])),
    ),
    extensionFolder: parent,
    ownsExtension: earlier?.extensionFolder === parent ? earlier.ownsExtension : !isUpdate,
    extensionIds: [...new Set([...(earlier?.extensionIds ?? []), ...extensionIds])],
  };
  await writeInstallation(folder, installation);
  const launcher = launcherText(folder, installation, system.platform);
  await writeFileAtomic(launcherFile(folder, system.platform), launcher, { mode: 0o755 });

  // A gateway may be starting from the earlier copy at this moment.
  const running = await currentRun(configFolder(system));
  removeOtherCopies(folder, [installation.copy, earlier?.copy, running && basename(running.copy)]);

  // With none found, the browser is somewhere unusual, and is most likely one of the four.
  const found = installedBrowsers(system);
  const installed: Installed = { installation, isUpdate, registered: [], refused: [] };
  for (const product of found.length > 0 ? found : PRODUCTS.filter(({ program }) => program)) {
    await register(product, installation, system).then(
      () => installed.registered.push(product),
      (error: unknown) => installed.refused.push({ product, error }),
    );
  }
  return installed;
}

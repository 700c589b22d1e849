// The links that `setup` made.
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { version } from "../../../../package.json";
import { companionFolder, type Installation } from "../../host/installation.ts";
import type { System } from "../../host/system.ts";
import { BROWSER_KINDS, PRODUCTS, type Product } from "../browser/products.ts";
import { findDamage } from "../setup/copies.ts";
import { allowedIds } from "../setup/extension-id.ts";
import { launcherFile } from "../setup/launcher.ts";
import {
  confinedBrowsers,
  installedBrowsers,
  manifestFile,
  readRegistry,
  registryKey,
} from "../setup/registration.ts";
import { commandFor, confinedAdvice } from "../setup/wording.ts";
import { type Finding, failure, note, ok } from "./finding.ts";

const manifestSchema = z.object({
  path: z.string(),
  allowed_origins: z.array(z.string()).default([]),
  allowed_extensions: z.array(z.string()).default([]),
});

export function setUpAgain(): string {
  return `Run \`${commandFor("setup")}\`.`;
}

function readJson<Value>(file: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, "utf8")));
  } catch {
    return undefined;
  }
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function checkCompanion(installation: Installation, system: System): Finding[] {
  const folder = companionFolder(system);
  const copy = join(folder, installation.copy);
  const damage = findDamage(copy);
  const launcher = launcherFile(folder, system.platform);
  const older = `The installed version is ${installation.version}, and this command's is ${version}.`;
  return [
    damage
      ? failure("Companion", `${join(copy, damage)} is missing or damaged.`, setUpAgain())
      : ok("Companion", copy),
    ...(installation.version === version ? [] : [note("Companion", older, setUpAgain())]),
    isExecutable(launcher)
      ? ok("Launcher", launcher)
      : failure("Launcher", `${launcher} is missing, or may not be run.`, setUpAgain()),
    existsSync(installation.node)
      ? ok("Node", installation.node)
      : note("Node", `${installation.node} is gone, so the launcher has to look for another.`, setUpAgain()),
  ];
}

export function checkExtension({ extensionFolder, extensionIds, version: installed }: Installation): Finding {
  const versionSchema = z.object({ version: z.string() });
  for (const kind of BROWSER_KINDS) {
    const folder = join(extensionFolder, kind);
    const found = readJson(join(folder, "manifest.json"), versionSchema)?.version;
    // An extension from a store needs no folder.
    if (!found)
      return (extensionIds.length > 0 ? note : failure)(
        "Extension",
        `${folder} holds no extension.`,
        setUpAgain(),
      );
    if (found !== installed)
      return note("Extension", `It is version ${found}, and the companion is ${installed}.`, setUpAgain());
  }
  return ok("Extension", extensionFolder);
}

async function checkBrowser(product: Product, installation: Installation, system: System): Promise<Finding> {
  const { name, kind } = product;
  const file = manifestFile(product, system);
  const broken = (text: string): Finding => failure(name, text, setUpAgain());
  if (!existsSync(file)) return broken(`It does not know of the companion: ${file} is missing.`);
  if (system.platform === "win32" && (await readRegistry(product, system)) !== file)
    return broken(`The registry key ${registryKey(product)} does not name ${file}.`);
  const manifest = readJson(file, manifestSchema);
  if (!manifest) return broken(`${file} is damaged.`);
  if (manifest.path !== launcherFile(companionFolder(system), system.platform))
    return broken(`${file} starts another program: ${manifest.path}`);
  const ids = allowedIds(kind, installation, system.platform);
  const allowed = [...manifest.allowed_extensions, ...manifest.allowed_origins];
  const refused = ids.find((id) => !allowed.includes(kind === "firefox" ? id : `chrome-extension://${id}/`));
  if (refused) return broken(`${file} does not admit the extension ${refused}.`);
  return ok(name, `admits the extension ${ids.join(", ")}`);
}

export async function checkBrowsers(installation: Installation, system: System): Promise<Finding[]> {
  const installed = installedBrowsers(system);
  const products = installed.length > 0 ? installed : PRODUCTS.filter(({ program }) => program);
  return [
    ...(await Promise.all(products.map((product) => checkBrowser(product, installation, system)))),
    ...confinedBrowsers(system).map((name) => note(name, "It is confined.", confinedAdvice())),
  ];
}

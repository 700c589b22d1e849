import { resolve } from "node:path";
import { version } from "../../../../package.json";
import { expandHome } from "../../gateway/config/variables.ts";
import { messageOf } from "../../gateway/log.ts";
import { findRoot } from "../../gateway/workspace/root.ts";
import { companionFolder } from "../../host/installation.ts";
import { configFolder } from "../../host/places.ts";
import { tellGateway } from "../../host/runs.ts";
import { changeServers, type StoredServer, withFolder } from "../../host/stored-servers.ts";
import { type System, thisSystem } from "../../host/system.ts";
import { BROWSER_KINDS } from "../browser/products.ts";
import { loadingSteps, RELOAD_STEP } from "../extension/run.ts";
import { packagePath } from "../package-root.ts";
import { type Installed, install } from "./install.ts";
import { confinedBrowsers } from "./registration.ts";
import { uninstall } from "./remove.ts";
import { commandFor, confinedAdvice } from "./wording.ts";

export interface SetupFlags {
  workspace?: string[];
  extensionId?: string[];
  dir?: string;
  remove?: boolean;
}

function nextSteps({ installation, isUpdate, registered }: Installed, fromStore: boolean): string[] {
  if (fromStore) return ["Now open the Chat Plus side panel in your browser."];
  const kinds = BROWSER_KINDS.filter((kind) => registered.some((product) => product.kind === kind));
  return [
    isUpdate ? `Now load the extension. ${RELOAD_STEP}` : "Now load the extension.",
    ...loadingSteps(installation.extensionFolder, kinds),
    "A welcome page then leads to your first tool call.",
  ];
}

function summary({ registered }: Installed, servers: StoredServer[], system: System): string {
  return [
    `Chat Plus ${version} is set up.`,
    `  Browsers:   ${registered.map(({ name }) => name).join(", ")}`,
    `  Companion:  ${companionFolder(system)}`,
    ...servers.flatMap(({ name, source }) =>
      source.kind === "folder" ? `  Folder:     ${source.path} (${name})` : [],
    ),
  ].join("\n");
}

async function runRemove(system: System): Promise<void> {
  const { wasSetUp, kept } = await uninstall(system);
  console.log(
    wasSetUp
      ? "The setup is undone. To finish, remove Chat Plus on your browser's extensions page."
      : "Chat Plus was not set up, so there is nothing to undo.",
  );
  if (kept.length > 0) console.log("\nThese are yours, and stay until you delete them:");
  for (const [what, path] of kept) console.log(`  ${what}: ${path}`);
}

export async function runSetup({ workspace = [], extensionId, dir, remove }: SetupFlags): Promise<void> {
  const system = thisSystem();
  if (remove) return runRemove(system);
  if (workspace.some((folder) => folder.trim() === ""))
    throw new Error("--workspace is empty. Give a folder, or leave the option out.");
  const roots = await Promise.all(workspace.map((folder) => findRoot(resolve(expandHome(folder)))));
  if (system.env.SUDO_USER)
    console.error("Under sudo this sets up the root account. Your own needs no sudo.\n");

  const installed = await install({ root: packagePath(), extensionIds: extensionId, dir }, system);
  for (const { product, error } of installed.refused) {
    console.error(`${product.name} could not be told of the companion: ${messageOf(error)}`);
    process.exitCode = 1;
  }
  if (installed.registered.length === 0) throw new Error(`No browser is set up. ${confinedAdvice()}`);

  const config = configFolder(system);
  const servers = await changeServers(config, (stored) => roots.reduce(withFolder, stored));
  await tellGateway(config, "reload");
  const paragraphs = [
    summary(installed, servers, system),
    ...confinedBrowsers(system).map((name) => `${name} is confined. ${confinedAdvice()}`),
    ...nextSteps(installed, extensionId !== undefined),
    `If something does not work, run \`${commandFor("doctor")}\`.`,
  ];
  console.log(paragraphs.join("\n\n"));
}

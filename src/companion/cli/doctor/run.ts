import { translate } from "../../../core/i18n/catalogues.ts";
import { sandboxNotice } from "../../../core/workspace/notices.ts";
import { checkSandbox } from "../../gateway/workspace/commands/sandbox.ts";
import { companionFolder, readInstallation } from "../../host/installation.ts";
import { type System, thisSystem } from "../../host/system.ts";
import { checkBrowsers, checkCompanion, checkExtension, setUpAgain } from "./files.ts";
import { type Finding, failure, note, ok } from "./finding.ts";
import { checkGateway } from "./gateway.ts";

const ALL_SOUND = `Every link on this side works. If the side panel still asks for the setup, check that the extension's
ID is one of those above, that the browser was not started with --user-data-dir, and that no company
policy blocks native messaging.`;

function hasFailed(findings: Finding[]): boolean {
  return findings.some(({ verdict }) => verdict === "FAIL");
}

async function examineSandbox(): Promise<Finding> {
  const lack = await checkSandbox();
  return lack
    ? note("Sandbox", translate(sandboxNotice(lack)))
    : ok("Sandbox", "confines a folder's commands");
}

async function examine(system: System): Promise<Finding[]> {
  const folder = companionFolder(system);
  const installation = await readInstallation(folder);
  if (!installation) return [failure("Companion", `It is not set up in ${folder}.`, setUpAgain())];
  const companion = checkCompanion(installation, system);
  return [
    checkExtension(installation),
    ...(await checkBrowsers(installation, system)),
    ...companion,
    ...(hasFailed(companion) ? [] : await checkGateway(system)),
    await examineSandbox(),
  ];
}

export async function runDoctor(): Promise<void> {
  const findings = await examine(thisSystem());
  const width = Math.max(...findings.map(({ subject }) => subject.length));
  for (const { verdict, subject, text, fix } of findings) {
    const lines = [...text.split("\n"), ...(fix ? [`Fix: ${fix}`] : [])];
    console.log(
      `${verdict.padEnd(4)}  ${subject.padEnd(width)}  ${lines.join(`\n${" ".repeat(width + 8)}`)}`,
    );
  }
  if (hasFailed(findings)) process.exitCode = 1;
  else console.log(`\n${ALL_SOUND}`);
}

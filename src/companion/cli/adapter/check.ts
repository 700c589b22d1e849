import { checkScript } from "../../../core/adapter/check/check.ts";
import { type Finding, isError } from "../../../core/adapter/check/findings.ts";
import { translate } from "../../../core/i18n/catalogues.ts";
import { readScript } from "./files.ts";
import { inSandbox } from "./sandbox.ts";

/** In the form that editors and terminals turn into a link. */
function describeFinding(name: string, { severity, line, cause }: Finding): string {
  return `${name}${line ? `:${line}` : ""}: ${severity}: ${translate(cause)}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export async function runCheck(name: string): Promise<void> {
  const script = await readScript(name);
  const { meta, findings } = await inSandbox((withScript) => checkScript(script, withScript));
  const errors = findings.filter(isError).length;
  for (const finding of findings) console.error(describeFinding(name, finding));
  const warnings = counted(findings.length - errors, "warning");
  if (errors === 0)
    return console.log(`${name}: “${meta?.adapterName}” fits the contract, with ${warnings}.`);
  console.error(`${name}: ${counted(errors, "error")}, ${warnings}.`);
  process.exitCode = 1;
}

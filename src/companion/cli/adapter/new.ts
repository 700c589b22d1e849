import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import contractTypes from "../../../core/adapter/contract.ts?raw";
import { systemCodeOf } from "../../gateway/log.ts";
import { explainFileError } from "../../gateway/read-text.ts";
import { bundledScript } from "./files.ts";
import { scriptTemplate, TYPES_FILE } from "./template.ts";

export interface NewFlags {
  host?: string;
  from?: string;
}

function hostOf(text: string): string {
  const address = text.includes("://") ? text : `https://${text}`;
  if (!URL.canParse(address))
    throw new Error(`“${text}” is not a host name. Give one such as chat.example.com.`);
  return new URL(address).hostname;
}

export async function runNew(
  name: string | undefined,
  { host = "chat.example.com", from }: NewFlags,
): Promise<void> {
  const script = from === undefined ? scriptTemplate(hostOf(host)) : bundledScript(from);
  if (name === undefined) return void process.stdout.write(script);
  const file = name.endsWith(".js") ? name : `${name}.js`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, script, { flag: "wx" });
    await writeFile(join(dirname(file), TYPES_FILE), contractTypes);
  } catch (cause) {
    const why =
      systemCodeOf(cause) === "EEXIST" ? "It exists already. Choose another name." : explainFileError(cause);
    throw new Error(`${file}: ${why}`, { cause });
  }
  console.log(`Wrote ${file}, and the contract's types beside it. Next: chat-plus adapter check ${file}`);
}

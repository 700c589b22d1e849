import { randomBytes } from "node:crypto";
import { chmod, mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { configFolder } from "../host/places.ts";
import { thisSystem } from "../host/system.ts";
import { systemCodeOf } from "./log.ts";
import { explainFileError, readText } from "./read-text.ts";

/** What an HTTP header can carry as one word. */
const TOKEN = /^[!-~]+$/;
const TOKEN_RULE = "A token is one word of ASCII letters, digits and punctuation";

async function readOrCreate(file: string): Promise<string> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  try {
    await writeFile(file, `${randomBytes(32).toString("base64url")}\n`, { flag: "wx", mode: 0o600 });
  } catch (error) {
    if (systemCodeOf(error) !== "EEXIST") throw error;
  }
  const token = (await readText(file)).trim();
  if (!TOKEN.test(token)) throw new Error(`${TOKEN_RULE}. Delete the file to get a new one.`);
  // A copy or a restore may have widened them.
  await chmod(file, 0o600);
  return token;
}

/** CHAT_PLUS_TOKEN, or else a token that is generated once and kept, so that a pairing outlasts a restart. */
export async function loadToken(env: NodeJS.ProcessEnv): Promise<string> {
  const given = env.CHAT_PLUS_TOKEN?.trim();
  if (given) {
    if (!TOKEN.test(given))
      throw new Error(`CHAT_PLUS_TOKEN cannot be used. ${TOKEN_RULE}. Change it, or unset it.`);
    return given;
  }
  const file = join(configFolder({ ...thisSystem(), env }), "gateway-token");
  return readOrCreate(file).catch((error: unknown) => {
    throw new Error(`Cannot keep the token in ${file}: ${explainFileError(error)} Or set CHAT_PLUS_TOKEN.`);
  });
}

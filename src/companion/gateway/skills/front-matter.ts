import { parseDocument } from "yaml";
import { clip, oneLine } from "../../../core/lib/clip.ts";
import { isRecord } from "../../../core/lib/own.ts";

export interface SkillText {
  /** Empty if the file gives none. */
  name: string;
  description: string;
  body: string;
  /** What other programs may refuse or misread, with the fix. */
  warnings: string[];
}

const FRONT_MATTER = /^\s*---[ \t]*\n((?:.*\n)*?)---[ \t]*(?:\n|$)/;

/** A key at the margin, with the lines below it up to the next. Chinese keyboards give a full-width colon. */
const FIELD =
  /^["']?([\w-]+)["']?[ \t]*(?::(?=\s)|：|(?<=^name|^description):)(.*(?:\n(?![\w-]+[ \t]*(?::\s|：)|name:|description:|#).*)*)/gm;

const STANDARD_DESCRIPTION = 1024;
const MAX_DESCRIPTION = 8000;

/** The failsafe schema keeps every value a string, so that a skill may be named 2048. */
function readYaml(text: string): unknown {
  const document = parseDocument(text, { schema: "failsafe", logLevel: "silent" });
  try {
    return document.errors.length > 0 ? undefined : document.toJS();
  } catch {
    return undefined; // Text that starts with * reads as a reference to nothing.
  }
}

/** Each key is read by itself, so that one that is not valid YAML spoils no other. */
function readField(key: string, written: string, warnings: string[]): string {
  const parsed = readYaml(`value: ${written}`);
  const value = isRecord(parsed) ? parsed.value : undefined;
  if (key !== "name" && key !== "description") {
    if (value === undefined)
      warnings.push(`"${key}" is not valid YAML, and is not used. Put its value in quotes.`);
    return "";
  }
  // YAML takes " #" for the start of a comment, which in a sentence it hardly ever is.
  const isCutShort = key === "description" && /^\s*[^\s"'|>]/.test(written) && /\s#/.test(written);
  if (typeof value === "string" && !isCutShort) return value.trim();
  warnings.push(
    `"${key}" holds ": ", "#" or another sign that YAML reads, and is taken as written. Put it in quotes.`,
  );
  return oneLine(written.replace(/^\s*[|>][+-]?\n/, ""));
}

/** Reads a SKILL.md as leniently as the programs that people write them for. Throws with the cause and the fix. */
export function parseSkillText(source: string): SkillText {
  const text = source.replace(/\r\n?/g, "\n");
  const [whole, yaml] = FRONT_MATTER.exec(text) ?? [];
  if (whole === undefined || yaml === undefined) {
    throw new Error(
      'It must start with front matter: a line "---", "name: ...", "description: ...", and "---" again.',
    );
  }
  const warnings: string[] = [];
  const fields = new Map(
    [...yaml.matchAll(FIELD)].map(([, key = "", written = ""]) => [key, readField(key, written, warnings)]),
  );
  // A whole that is indented, or in braces, has no key at the margin.
  const parsed = fields.size === 0 ? readYaml(yaml) : undefined;
  for (const [key, value] of Object.entries(isRecord(parsed) ? parsed : {}))
    if (typeof value === "string") fields.set(key, value);

  const description = fields.get("description");
  if (!description) {
    throw new Error(
      'The front matter needs a line "description: ..." that says what the skill does and when to use it.',
    );
  }
  if (description.length > STANDARD_DESCRIPTION) {
    warnings.push(
      `"description" has ${description.length} characters. Shorten it to ${STANDARD_DESCRIPTION}.`,
    );
  }
  return {
    name: fields.get("name") ?? "",
    description: clip(description, MAX_DESCRIPTION),
    body: text.slice(whole.length).trim(),
    warnings,
  };
}

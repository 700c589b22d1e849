import { parseDocument } from "yaml";
import { z } from "zod";

export interface SkillText {
  name: string;
  description: string;
  body: string;
}

const FRONT_MATTER = /^(\s*---[ \t]*\n(?:.*\n)*?)---[ \t]*(?:\n|$)/;

const NAME_RULE = '"name" must be 1 to 64 lowercase letters, digits and single hyphens, such as "pdf-tools".';
const DESCRIPTION_RULE =
  '"description" must be 1 to 1024 characters of text that say what the skill does and when to use it.';

const fields = z.object(
  {
    name: z
      .string(NAME_RULE)
      .max(64, NAME_RULE)
      .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, NAME_RULE),
    description: z.string(DESCRIPTION_RULE).trim().min(1, DESCRIPTION_RULE).max(1024, DESCRIPTION_RULE),
  },
  'The front matter must have the lines "name: ..." and "description: ...".',
);

/** Reads a SKILL.md, or throws an Error with the cause and the fix. */
export function parseSkillText(source: string): SkillText {
  const text = source.replace(/\r\n?/g, "\n");
  const [whole, yaml] = FRONT_MATTER.exec(text) ?? [];
  if (whole === undefined || yaml === undefined) {
    throw new Error(
      'It must start with front matter: a line "---", "name: ...", "description: ...", and "---" again.',
    );
  }
  // The failsafe schema keeps every value a string, so that a skill may be named 2048.
  const document = parseDocument(yaml, { schema: "failsafe" });
  const [fault] = document.errors;
  if (fault) {
    const cause = fault.message.replace(/ at line \d.*/s, "");
    throw new Error(
      `Line ${fault.linePos?.[0].line} is not valid YAML (${cause}). Put values that hold ": " in quotes, and indent with spaces.`,
    );
  }
  const parsed = fields.safeParse(document.toJS());
  if (!parsed.success)
    throw new Error([...new Set(parsed.error.issues.map(({ message }) => message))].join(" "));
  return { ...parsed.data, body: text.slice(whole.length).trim() };
}

// Which names and values are taken for secrets. A body also has `author` and `max_tokens`, so these rules
// are narrower than those for headers.

const ALWAYS =
  "pass(?:word|wd|phrase)|secret|credentials?|cookies?|authorization|bearer|jwt|csrf|xsrf|e?mail|phone|(?:api|access|private|secret)[_-]?key|[a-z][_-]?token";
const IF_OPAQUE =
  "token|auth|session(?:[_-]?(?:id|key))?|sid|sig|(?<!de|as)sign|signature|ticket|captcha\\w*|nonce|proof|(?:user|device|account)[_-]?id";

/** The source of a pattern for a whole name. */
export const SECRET_NAME = `(?:[\\w.$-]{0,40}(?:${ALWAYS}|${IF_OPAQUE})|key|at|pwd)`;

const SECRET = new RegExp(`^${SECRET_NAME}$`, "i");
const ALWAYS_SECRET = new RegExp(`(?:${ALWAYS}|pwd)$`, "i");

/** Credentials that are known by their shape, whatever they are called. */
export const SHAPED_SECRET =
  /eyJ[\w-]{6,}\.[\w-]{6,}(?:\.[\w-]*){0,3}|(?<=\b(?:Bearer|Basic) )(?=[\w.~+/=-]*[\d_=-])[\w.~+/=-]{8,}|\b(?:sk|pk|ghp|gho|xox[abp])[_-][\w-]{16,}|\bAIza[\w-]{30,}|\bAKIA[A-Z\d]{16}|(?<=:\/\/)[^\s/:@"\\]{1,200}:[^\s/@"\\]{1,200}(?=@)/g;

export const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Long and random-looking. A UUID mostly names a conversation or a message, which a repair needs. */
export function looksRandom(value: string): boolean {
  return /^[\w%+/=~-]{24,}$/.test(value) && /\d/.test(value) && /[a-z]/i.test(value) && !UUID.test(value);
}

export function isSecret(name: string, value: string): boolean {
  if (!SECRET.test(name) || /^(?:|null|true|false|undefined)$/.test(value)) return false;
  if (/^(?:key|at)$/i.test(name) && !/\d/.test(value)) return false;
  return (
    ALWAYS_SECRET.test(name) ||
    (/^(?:[\w%+/=.:~!$|-]|\\+\/){8,}$/.test(value) && !/^[A-Z]?[a-z]{1,19}$/.test(value))
  );
}

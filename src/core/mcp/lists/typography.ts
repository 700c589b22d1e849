// Word processors, web pages and Chinese input methods change the marks that give a config its structure.
// Those are changed back. The same marks inside a value are the user's, and stay.

export const DOUBLE_QUOTES = '"“”„＂';
export const SINGLE_QUOTES = "'‘’＇";

const INVISIBLE = /[\u200b-\u200d\u2060\ufeff]/g;
/** What may follow the quote that ends a key or a value. */
const AFTER_VALUE = /[\p{Zs}\t\u200b]*(?:[,:=.}\]，：＝｝］】、#\n]|\/[/*]|$)/uy;
const MARKS: Record<string, string> = { "【": "[", "】": "]", "、": "," };

/** Full-width letters and marks as ASCII, and any space as a plain one. */
export function plainMarks(text: string): string {
  return text
    .replace(INVISIBLE, "")
    .replace(/[\uff01-\uff5e\p{Zs}【】、]/gu, (mark) => MARKS[mark] ?? mark.normalize("NFKC"));
}

/** The marks in an argument that cannot be meant: an option's dashes and `=`, a drive's or a scheme's colon. */
export function plainArgument(value: string): string {
  return value
    .replace(/^(?:[–—－-]{2}|[–—－])(?=[A-Za-z][\w-]*(?:$|[=＝]))/, (dashes, _, whole: string) =>
      dashes.length === 1 && /^.[A-Za-z]$/.test(whole) ? "-" : "--",
    )
    .replace(/^(--?[\w-]+)＝/, "$1=")
    .replace(/(?<=(?:^|=)[A-Za-z])：(?=[\\/])/, ":")
    .replace(/(?<=(?:^|=)[a-z][a-z\d+]+)：\/\/[^/\s]*/, plainMarks);
}

function endsValue(text: string, quoteAt: number): boolean {
  AFTER_VALUE.lastIndex = quoteAt + 1;
  return AFTER_VALUE.test(text);
}

/** Where the string that opens at `start` closes, or -1. A value may quote something in its turn. */
function closingQuote(text: string, start: number, quotes: string, escapes: boolean): number {
  const opensPlain = text[start] === quotes[0];
  let depth = 0;
  let likeliest = -1;
  for (let at = start + 1; at < text.length && text[at] !== "\n"; at++) {
    const mark = text.charAt(at);
    if (mark === "\\" && escapes) at++;
    if (!quotes.includes(mark)) continue;
    const ends = endsValue(text, at);
    if (opensPlain && mark === quotes[0]) return ends || likeliest < 0 ? at : likeliest;
    if (ends && depth === 0 && !opensPlain) return at;
    if (ends && likeliest < 0) likeliest = at;
    if (mark === quotes[1]) depth++;
    else if (mark === quotes[2] && depth > 0) depth--;
  }
  return likeliest;
}

/** The inside of a JSON string, whichever quotes stood around it. */
function escapeQuotes(inside: string): string {
  return inside.replace(/\\.|"/g, (found) => {
    if (found === "\\'") return "'";
    return DOUBLE_QUOTES.includes(found.slice(-1)) ? '\\"' : found;
  });
}

/** JSON or TOML with plain marks around its strings. No line moves. */
export function plainStructure(text: string, format: "json" | "toml"): string {
  const comment = format === "json" ? String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)` : `#.*|"""[^]*?"""|'''[^]*?'''`;
  const next = new RegExp(`(${comment})|[${DOUBLE_QUOTES}${SINGLE_QUOTES}]`, "g");
  let result = "";
  let position = 0;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const [mark, passedOver] = found;
    const single = SINGLE_QUOTES.includes(mark);
    const literal = single && format === "toml";
    result += plainMarks(text.slice(position, found.index));
    position = found.index;
    const end = passedOver
      ? -1
      : closingQuote(text, position, single ? SINGLE_QUOTES : DOUBLE_QUOTES, !literal);
    // The parser will name the place of a string that does not close.
    if (!passedOver && end < 0) return result + text.slice(position);
    const inside = text.slice(position + 1, end);
    result += passedOver ?? (literal ? `'${inside}'` : `"${escapeQuotes(inside)}"`);
    position = passedOver ? next.lastIndex : end + 1;
    next.lastIndex = position;
  }
  return result + plainMarks(text.slice(position));
}

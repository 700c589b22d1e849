import { DOUBLE_QUOTES, SINGLE_QUOTES } from "./typography.ts";

/** What only a shell can do. A lone `&` inside a word is part of a URL. */
const OPERATOR = /&&|\|\|?|;(?=\s|$)|(?<=^|\s)(?:\d?>|[<&](?=\s|$))|\$\(|`/y;
/** A blank of a README, which may hold spaces, is no redirection. */
const BLANK = /<[^\s<>][^<>]{0,60}>/y;

export type Words = { words: string[] } | { needsShell: string };

function matchAt(pattern: RegExp, line: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(line)?.[0];
}

/** The text up to the closing quote, and that quote's place. */
function quoted(line: string, start: number): { text: string; end: number } | undefined {
  const quotes = DOUBLE_QUOTES.includes(line.charAt(start)) ? DOUBLE_QUOTES : SINGLE_QUOTES;
  const closers =
    line[start] === quotes[0] && line.includes(quotes.charAt(0), start + 1) ? quotes.charAt(0) : quotes;
  let text = "";
  for (let at = start + 1; at < line.length; at++) {
    const mark = line.charAt(at);
    if (closers.includes(mark)) return { text, end: at };
    // In "D:\notes\" the last backslash belongs to the path.
    const endsPath = (): boolean => /(^|=)[A-Za-z]:(\\|$)/.test(text) && line.charAt(at + 2).trim() === "";
    const escapes = mark === "\\" && quotes === DOUBLE_QUOTES && line[at + 1] === '"' && !endsPath();
    text += escapes ? line.charAt(++at) : mark;
  }
  return undefined;
}

/**
 * Splits a line that was written for sh, cmd or PowerShell. A parser of sh alone would eat the backslashes
 * of a Windows path and take `<token>` for a redirection. Variables stay as they are written.
 */
export function splitWords(line: string): Words {
  const words: string[] = [];
  let word: string | undefined;
  for (let at = 0; at < line.length; at++) {
    const mark = line.charAt(at);
    if (/\s/.test(mark)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    if (mark === "#" && word === undefined) break;
    const operator = matchAt(OPERATOR, line, at);
    if (operator) return { needsShell: operator };

    word ??= "";
    const blank = matchAt(BLANK, line, at);
    // A curly quote in the middle of a word is an apostrophe, or part of a name.
    const opens =
      (DOUBLE_QUOTES + SINGLE_QUOTES).includes(mark) &&
      (/["']/.test(mark) || word === "" || word.endsWith("="));
    if (blank) {
      word += blank;
      at += blank.length - 1;
    } else if (opens) {
      const inside = quoted(line, at);
      if (!inside) return { needsShell: mark };
      word += inside.text;
      at = inside.end;
    } else {
      const escapes =
        mark === "\\" && /[ "'()&]/.test(line.charAt(at + 1)) && !/\\|(^|=)[A-Za-z]:$|%$/.test(word);
      word += escapes ? line.charAt(++at) : mark;
    }
  }
  return { words: word === undefined ? words : [...words, word] };
}

/** For showing a command. Each word can be told from the next, and nothing in it is hidden. */
export function joinWords(words: string[]): string {
  const visible = (word: string): string =>
    word.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`);
  return words
    .map(visible)
    .map((word) => (/^[^\s"'|&;#`]+$/.test(word) ? word : `"${word.replaceAll('"', '\\"')}"`))
    .join(" ");
}

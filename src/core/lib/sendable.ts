import ansiRegex from "ansi-regex";

const ANSI = ansiRegex();
// With the u flag, a surrogate only matches when it has no partner.
const UNSENDABLE = /[^\P{Cc}\t\n\r\u0080-\u009f]|\p{Surrogate}/gu;
const CONTROL_PICTURES = 0x2400;

export function withoutAnsi(text: string): string {
  return text.includes("\u001b") || text.includes("\u009b") ? text.replace(ANSI, "") : text;
}

/** Sites refuse or cut a message with these. Colour codes go, and the rest leave a sign, as NUL leaves ␀. */
export function sendable(text: string): string {
  return withoutAnsi(text).replace(UNSENDABLE, (found) => {
    const code = found.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(CONTROL_PICTURES + code) : "\ufffd";
  });
}

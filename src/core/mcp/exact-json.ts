// JSON.parse rounds an id such as 1234567890123456789. Between the edges where JSON text comes in and goes
// out, such an integer is a marked string, which passes through the SDK, zod and storage as it is.

const MARK = "chat-plus/integer:";
const MARKED_VALUE = /^chat-plus\/integer:(-?\d+)$/;
// A quote inside a string has a backslash before it, so this only finds whole values.
const MARKED_IN_JSON = /(?<!\\)"chat-plus\/integer:(-?[1-9]\d*)"(?!\s*:)/g;
const LONG_NUMBER = /-?\d{16,}/g;

/** Past the safe range, and not a round number such as 10¹⁸, which a double gives back as it got it. */
export function isLongInteger(digits: string): boolean {
  return /^-?[1-9]\d{13,}[1-9]/.test(digits) && !Number.isSafeInteger(Number(digits));
}

export function markInteger(digits: string): string {
  return MARK + digits;
}

/** The digits, if the value stands for a long integer. */
export function longIntegerOf(value: unknown): string | undefined {
  return typeof value === "string" && value.startsWith(MARK) ? MARKED_VALUE.exec(value)?.[1] : undefined;
}

export function holdsMarkedInteger(json: string): boolean {
  return json.includes(MARK);
}

function isEscaped(json: string, index: number): boolean {
  let start = index;
  while (json[start - 1] === "\\") start--;
  return (index - start) % 2 === 1;
}

/** For JSON text on its way in, or whole lines of it. Numbers inside strings stay as they are. */
export function markLongIntegers(json: string): string {
  let inString = false;
  let quote = json.indexOf('"');
  return json.replace(LONG_NUMBER, (digits: string, start: number) => {
    for (; quote >= 0 && quote < start; quote = json.indexOf('"', quote + 1)) {
      if (!isEscaped(json, quote)) inString = !inString;
    }
    const isPart = /[.eE+]/.test(json.charAt(start - 1) + json.charAt(start + digits.length));
    return inString || isPart || !isLongInteger(digits) ? digits : `"${markInteger(digits)}"`;
  });
}

/** For JSON text on its way out. */
export function unmarkLongIntegers(json: string): string {
  return holdsMarkedInteger(json) ? json.replace(MARKED_IN_JSON, "$1") : json;
}

/** JSON.stringify, with long integers as bare digits. */
export function exactJson(value: unknown, indent?: number): string {
  return unmarkLongIntegers(JSON.stringify(value, null, indent) ?? "");
}

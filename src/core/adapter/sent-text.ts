// Whether what we wrote into the composer is what left in the request. Sites escape, cut and respace text.
import { type Notice, notice } from "../i18n/notice.ts";
import { onOneLine } from "./one-line.ts";
import type { WireRequest } from "./wire.ts";

export interface Damage {
  notice: Notice;
  /** For the next message. */
  forModel: string;
}

/** A form's field may hold JSON, and a string in that may hold JSON again. */
const MAX_DEPTH = 3;
/** Of the letters and digits that a text starts with: enough to know it in any spacing and escaping. */
const OPENING = 16;

/** The kind of line end, and white space around the whole, change no meaning. */
function plain(text: string): string {
  return text.replace(/\r\n?/g, "\n").trim().toWellFormed();
}

const letters = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, "");

/** Every string that a text holds as JSON, or else the text itself. */
function stringsIn(text: string, depth: number): string[] {
  const inner: string[] = [];
  try {
    // Socket libraries put a few characters in front.
    JSON.parse(depth > 0 ? text.replace(/^\d+(?:\/[^,]*,\d*)?/, "") : "", (_, value: unknown) => {
      if (typeof value === "string") inner.push(value);
      return value;
    });
  } catch {
    return [text];
  }
  return inner.flatMap((each) => stringsIn(each, depth - 1));
}

/** Nothing of a body in no known format, whose own escapes would pass for damage. */
function textsOf({ url, body }: WireRequest): string[] {
  const isForm = /^[\w.%[\]-]+=\S*$/.test(body.text);
  const fields = [...new URL(url).searchParams, ...new URLSearchParams(isForm ? body.text : "")];
  const texts = [...fields.map(([, value]) => value), body.text].flatMap((text) =>
    stringsIn(text, MAX_DEPTH),
  );
  return texts.filter((text) => text !== body.text);
}

function damage(forUser: Notice, what: string): Damage {
  const advice =
    "Do not copy from it into files or arguments; have code pass such data on, or ask for it again.";
  return {
    notice: forUser,
    forModel: `The site changed an earlier message from Chat Plus: ${what}. ${advice}`,
  };
}

function describe(wrote: string, left: string): Damage {
  const differsOnlyIn = (pattern: RegExp): boolean =>
    left.replace(pattern, "").includes(wrote.replace(pattern, ""));
  if (differsOnlyIn(/\s/g))
    return damage(notice("pageSentRespaced"), "its spaces or line breaks are not exact");
  if (differsOnlyIn(/[\s\\]|&#x20;/g))
    return damage(notice("pageSentEscaped"), "it has backslashes that are not in the data");
  const ours = left.slice(Math.max(0, left.lastIndexOf(wrote.slice(0, OPENING))));
  let same = 0;
  while (same < ours.length && ours[same] === wrote[same]) same++;
  // A cut may leave half a character, or an ellipsis.
  if (ours.length - same <= 3 && ours.length < wrote.length)
    return damage(
      notice("pageSentCut", same, wrote.length),
      `it was cut after ${same} of ${wrote.length} characters`,
    );
  const line = wrote.slice(0, same).split("\n").length;
  return damage(notice("pageSentChanged", line), `it is not exact from line ${line} on`);
}

/**
 * `userText` is the adapter's reading of the request, which a script may have shortened, so the body counts too.
 * Null if the text left whole, and if it cannot be found at all, as in an encrypted body.
 */
export function compareSent(wrote: string, userText: string | null, request: WireRequest): Damage | null {
  const [whole, folded] = [plain(wrote), plain(onOneLine(wrote))];
  const holdsWhole = (text: string): boolean => [whole, folded].some((form) => plain(text).includes(form));
  if (holdsWhole(userText ?? request.body.text)) return null;
  const texts = textsOf(request);
  const opening = letters(wrote.slice(0, 200)).slice(0, OPENING);
  // A page that resends its history has earlier results in the body, and the newest is the last.
  const left = userText ?? texts.findLast((text) => letters(text).includes(opening));
  if (left === undefined || texts.some(holdsWhole)) return null;
  const wasFolded = !left.includes("\n") && left.includes("⏎");
  return describe(wasFolded ? folded : whole, plain(left));
}

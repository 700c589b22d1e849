import { oneLine } from "../../lib/clip.ts";
import type { Manifest } from "../../mcp/types.ts";
import type { Enclosure, Span } from "../blocks.ts";
import { EXAMPLE, INTENT, TEACHING } from "./cues.ts";
import { type ForeignCall, findForeignCalls } from "./foreign-calls.ts";

/** Something outside a block that the model may have meant to run. */
export interface Attempt {
  slip: "foreign-call" | "near-miss";
  plain: boolean;
  /** The tool that it names, if any. */
  path?: string;
}

export interface Surroundings {
  /** The answer without its blocks, and the same without mentions, and then without fences. */
  rest: string;
  prose: string;
  unfenced: string;
  enclosures: Enclosure[];
}

/** A line that is one of our markers, give or take its brackets, case, spelling and dress. */
const NEAR_MARKER =
  /^[^\p{L}\p{N}\n>|]{0,12}(?:(?:BEGIN|END)[ _])?CHAT\\?[_ -]?PLUS\\?[_ -]?CODE(?:\\?[_ -]?MODE)?(?:\\?[_ -]?(?:BEGIN|START|END|STOP))?[^\p{L}\p{N}\n]{0,12}$/gimu;
const BULLET = /^\s*[-*+] /;
const CODE_LANGUAGE =
  /^\s*[`~]+\s*(?:(?:js|javascript|ts|typescript|node|json[l5c]?|xml|tool\w*|function\w*|python|text)\b|\n)/i;
const CODE_LINE = /^\s*(?:(?:const|let|var) [^=\n]{1,80}= ?|return |console\.log\()?\(?(?:await )?$/;
const CODE_AHEAD = /^(?:```|\/\/|(?:const|let|await|return) |[\w.]+\()/;
const LEAD_CHARACTERS = 300;
const CLOSING_WORDS = 160;

/** What stands before `index`, and its last paragraph, which says what the code after it is for. */
function leadIn(unfenced: string, index: number): { earlier: string; lead: string } {
  const earlier = unfenced.slice(0, index).trimEnd().slice(-LEAD_CHARACTERS);
  const lead = earlier.split(/\n\s*\n/).at(-1) ?? "";
  return { earlier, lead: lead.replace(/(?:\s*(?:<[^<>]*>|[{[]))+$/, "").trim() };
}

/** The words from `index` on, without the lines that are left of a call. */
function closingWords(unfenced: string, index: number): string {
  return oneLine(unfenced.slice(index).replace(/^[ \t]*[{}[\]"<].*$/gm, ""));
}

/** Markers that missed, or lost their partner, with code beside them. */
function nearMiss({ rest, unfenced, enclosures }: Surroundings): Attempt | undefined {
  const quotes = enclosures.filter(({ closed, quoted }) => closed && quoted.length > 0);
  const lines = [...rest.matchAll(NEAR_MARKER)].filter(
    ({ 0: line, index }) =>
      !BULLET.test(line) && !quotes.some(({ start, end }) => start <= index && index < end),
  );
  const found = lines.slice(0, 20).find(({ 0: line, index }) => {
    const [before, after] = [rest.slice(0, index).trimEnd(), rest.slice(index + line.length).trimStart()];
    if (!/end|stop|\//i.test(line)) return CODE_AHEAD.test(after);
    const endsEmptyBlock = /BEGIN\W{0,4}$/.test(before.slice(-10));
    return endsEmptyBlock ? CODE_AHEAD.test(after) : /(?:```|[;)}])$/.test(before.slice(-3));
  });
  if (!found) return undefined;
  const fence = enclosures.findLast(({ start }) => start <= found.index);
  const isBehind = fence && rest.slice(fence.end, found.index).trim() === "";
  const { lead } = leadIn(unfenced, isBehind ? fence.start : found.index);
  const isShown = EXAMPLE.test(lead) || TEACHING.test(lead) || rest.includes("tools.server.tool(");
  if (isShown && !INTENT.test(lead)) return undefined;
  const closing = closingWords(unfenced, Math.max(lines.at(-1)?.index ?? 0, enclosures.at(-1)?.end ?? 0));
  return { slip: "near-miss", plain: !EXAMPLE.test(lead) && closing.length <= 2 * CLOSING_WORDS };
}

/** In a sentence, a call is being talked about. */
function isInSentence(form: ForeignCall["form"], before: string, after: string): boolean {
  if (form === "code") return !CODE_LINE.test(before);
  const followsWords = /^\s*[^\s{["'<]/.test(before);
  return followsWords && /[>}][^<>{}]*\p{L}[^<>{}]*$/u.test(after.slice(-400));
}

function judge({ index, form, path }: ForeignCall, around: Surroundings): Attempt | undefined {
  const { rest, unfenced, enclosures } = around;
  const fence = enclosures.find(({ start, end }) => start <= index && index < end);
  const [lineStart, lineEnd] = [rest.lastIndexOf("\n", index) + 1, `${rest}\n`.indexOf("\n", index)];
  const isTalk = fence
    ? !CODE_LANGUAGE.test(rest.slice(fence.start, fence.start + 40))
    : isInSentence(form, rest.slice(lineStart, index), rest.slice(index, lineEnd));
  if (isTalk) return undefined;

  const span: Span = fence ?? { start: form === "code" ? lineStart : index, end: lineEnd };
  const { earlier, lead } = leadIn(unfenced, span.start);
  const closing = closingWords(unfenced, span.end);
  const intends = INTENT.test(lead);
  // Markup outside a fence is what a model writes when it really calls a tool.
  const isNative = form === "markup" && !fence;
  const isShown = isNative
    ? EXAMPLE.test(lead) || (TEACHING.test(lead) && /(?:\bis|\bare|如下|是)[:：]?$/.test(lead))
    : [EXAMPLE, TEACHING].some((cue) => cue.test(earlier) || (lead === "" && cue.test(closing)));
  if (isShown && !intends) return undefined;
  const surely =
    isNative || (closing.length <= CLOSING_WORDS && (intends || lead === "" || form === "markup"));
  return { slip: "foreign-call", plain: surely && !EXAMPLE.test(lead), path };
}

/** The plainest attempt in an answer. What reads as an example or as talk is none. */
export function findAttempt(around: Surroundings, manifest: Manifest): Attempt | undefined {
  // A fence that was left open may have swallowed a block that was meant.
  const swallowed = around.enclosures.some(({ closed, quoted }) => !closed && quoted.length > 0);
  const attempts: (Attempt | undefined)[] = [
    nearMiss(around),
    ...findForeignCalls(around.prose, manifest)
      .slice(0, 20)
      .map((call) => judge(call, around)),
    swallowed ? { slip: "near-miss", plain: false } : undefined,
  ];
  return attempts.find((attempt) => attempt?.plain) ?? attempts.find(Boolean);
}

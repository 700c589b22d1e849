import type { Manifest } from "../../mcp/types.ts";
import type { Enclosure, Span } from "../blocks.ts";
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

const EXAMPLE =
  /\b(?:examples?|e\.g\.|for instance|such as|like (?:this|so)|looks? like|would|could|you(?:['’]d| can| may| might)|syntax|format|usage|signature|typical(?:ly)?|hypothetical|here(?:['’]s| is) how|I (?:ran|used|called|wrote|sent|executed)|(?:was|were) (?:run|used|called)|(?:show|explain|illustrate))\b|例如|比如|示例|例子|举例|格式|语法|用法|写法|像这样|[你您]可以|刚才|演示/i;
const INTENT =
  /\b(?:let me|let['’]s|I(?:['’]ll| will| need to| am going to|['’]m going to))\b(?! (?:show|explain|illustrate|demonstrate|give|know))|^(?:now )?(?:calling|reading|running|checking|listing|searching|fetching|writing)\b|让我|我(?:来|将|先|现在|需要|这就|会|去)|正在|马上/i;
/** A line that is one of our markers, give or take its brackets, case, spelling and dress. */
const NEAR_MARKER =
  /^[^\p{L}\p{N}\n>|]{0,12}(?:(?:BEGIN|END)[ _])?CHAT\\?[_ -]?PLUS\\?[_ -]?CODE(?:\\?[_ -]?MODE)?(?:\\?[_ -]?(?:BEGIN|START|END|STOP))?[^\p{L}\p{N}\n]{0,12}$/gimu;
const BULLET = /^\s*[-*+] /;
const CODE_LANGUAGE =
  /^\s*[`~]+\s*(?:(?:js|javascript|ts|typescript|node|json[l5c]?|xml|tool\w*|function\w*|python|text)\b|\n)/i;
const CODE_LINE = /^\s*(?:(?:const|let|var) [^=\n]{1,80}= ?|return |console\.log\()?\(?(?:await )?$/;
const CODE_AHEAD = /^(?:```|\/\/|(?:const|let|await|return) |[\w.]+\()/;
const LEAD_CHARACTERS = 240;
const CLOSING_WORDS = 160;

/** The last paragraph before `index`, which says what the code after it is for. */
function leadIn(unfenced: string, index: number): string {
  const before = unfenced.slice(0, index).trimEnd();
  return (
    before
      .slice(-LEAD_CHARACTERS)
      .split(/\n\s*\n/)
      .at(-1)
      ?.trim() ?? ""
  );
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
  const lead = leadIn(unfenced, isBehind ? fence.start : found.index);
  return EXAMPLE.test(lead) && !INTENT.test(lead)
    ? undefined
    : { slip: "near-miss", plain: !EXAMPLE.test(lead) };
}

function judge({ index, form, path }: ForeignCall, around: Surroundings): Attempt | undefined {
  const { rest, unfenced, enclosures } = around;
  const fence = enclosures.find(({ start, end }) => start <= index && index < end);
  if (fence && !(fence.fence && CODE_LANGUAGE.test(rest.slice(fence.start, fence.start + 40))))
    return undefined;
  const lineStart = rest.lastIndexOf("\n", index) + 1;
  // In a sentence, a call is being talked about.
  if (!fence && form === "code" && !CODE_LINE.test(rest.slice(lineStart, index))) return undefined;
  const lineEnd = `${rest}\n`.indexOf("\n", index);
  const span: Span = fence ?? { start: form === "markup" ? index : lineStart, end: lineEnd };
  const lead = leadIn(unfenced, span.start).replace(/(?:\s*(?:<[^<>]*>|[{[]))+$/, "");
  const [isExample, intends] = [EXAMPLE.test(lead), INTENT.test(lead)];
  if (isExample && !intends) return undefined;
  if (!fence && form === "json" && !intends && !/^\s*(?:[{["']|<)/.test(rest.slice(lineStart)))
    return undefined;
  const closing = unfenced.slice(span.end).replace(/^[ \t]*[{}[\]"<].*$/gm, "");
  const endsThere = closing.replace(/\s+/g, " ").length <= CLOSING_WORDS;
  const surely = form === "markup" ? !fence || endsThere : endsThere && (intends || lead === "");
  return { slip: "foreign-call", plain: surely && !isExample && !fence?.quoted.length, path };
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

import { type Block, isInventedResult } from "../blocks.ts";

/** Results as other products write them, and ours without its markers. */
const RESULT_MARKUP =
  /^[\s*]{0,8}(?:Code Mode result: (?:ok|error)\b|[【［<]CHAT_PLUS_TOOL_RESULT_BEGIN[】］>])|<(?:tool_(?:results?|response|output)|function_results?)>|<[|｜]tool▁outputs?▁begin[|｜]>|<[|｜]+DSML[|｜]+function_results>/m;
/** Ordinary words, which only count between two blocks, where nothing has run yet. */
const RESULT_LABEL =
  /^[#* ]{0,8}(?:(?:tool |execution )?(?:result|output|response)|(?:执行|返回|运行|工具)?(?:结果|输出))\**[:：]\**\s{0,8}(?:```|[{[])|^Observation:/im;

/**
 * Where the first result stands that the model made up, or -1. `prose` is the answer without its blocks and
 * mentions, and `unfenced` is that without its fences too.
 */
export function findInvented(
  { blocks, prose, unfenced }: { blocks: Block[]; prose: string; unfenced: string },
  lastResult: string,
): number {
  const code = blocks.filter(({ kind }) => kind === "codeMode");
  const [firstEnd, lastStart] = [code[0]?.end ?? prose.length, code.at(-1)?.start ?? 0];
  const isEcho = ({ start, body }: Block): boolean => start < firstEnd && lastResult.includes(body.trim());
  const marked = blocks.find((block) => isInventedResult(block) && !isEcho(block))?.start;
  const after = (text: string, pattern: RegExp): number | undefined => {
    const index = text.slice(firstEnd).search(pattern);
    return index < 0 ? undefined : firstEnd + index;
  };
  const places = [marked, after(unfenced, RESULT_MARKUP), after(prose.slice(0, lastStart), RESULT_MARKUP)];
  places.push(after(prose.slice(0, lastStart), RESULT_LABEL));
  const first = Math.min(...places.filter((place) => place !== undefined));
  return Number.isFinite(first) ? first : -1;
}

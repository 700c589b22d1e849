import type { Manifest } from "../../mcp/types.ts";
import { type Block, findBlocks, scanMessage } from "../blocks.ts";
import { codeOf } from "../code.ts";
import { codeEdge, readLines } from "../lines.ts";
import { blankOut, withoutMentions } from "../prose.ts";
import { splitReasoning } from "../reasoning.ts";
import { type Attempt, findAttempt, type Surroundings } from "./attempts.ts";
import { cutNote, howToCall, repeatsNote, skippedNote, WORDING, writeCorrection } from "./corrections.ts";
import { INTENT } from "./cues.ts";
import { findForeignCalls } from "./foreign-calls.ts";
import { findInvented } from "./invented.ts";
import type { AnswerReading, Slip } from "./reading.ts";
import { withoutRepeats } from "./repeats.ts";

export interface AnswerInput {
  text: string;
  /** What the site streamed apart from the answer. */
  reasoning?: string;
  /** False when the answer was stopped or broke off. */
  finished: boolean;
  /** The tools that the tab may call. */
  manifest: Manifest;
  /** The result that this answers. To quote it is not to invent one. */
  lastResult?: string;
}

const NOTHING: AnswerReading = { blocks: [], cut: false, notes: [], slip: null, correction: null };
/** What stands between the markers where their use is being explained. */
const PLACEHOLDER =
  /^(?:[.…]+|<?code>?|\p{Script=Han}+|[<(]?(?!(?:return|await|typeof|throw|new|void|delete|let|var) )\p{L}+(?:[ ,]+\p{L}+)+[>).:…]*)$/u;
/** The end marker starts a list item of its own. */
const ENDS_ON_BULLET = /\n *(?:[-*+]|\d+[.)]) +$/;
const MISSPELT_END = /^.{0,12}CHAT.?PLUS.?CODE.{0,24}$/im;

function corrected(slip: Slip, sentences: string[], plain: boolean): AnswerReading {
  return { ...NOTHING, slip, correction: writeCorrection(sentences, plain) };
}

function correctAttempt({ slip, plain, path }: Attempt): AnswerReading {
  return corrected(slip, [WORDING[slip], howToCall(path), WORDING.ifMeant], plain);
}

function isCode({ kind, body, complete }: Block): boolean {
  if (kind !== "codeMode" || !complete) return kind === "codeMode";
  const code = codeOf(body);
  return (
    code !== "" && !(code.length < 200 && PLACEHOLDER.test(code)) && !ENDS_ON_BULLET.test(body.slice(-20))
  );
}

function surroundingsOf(answer: string): Surroundings & { blocks: Block[] } {
  const scanned = scanMessage(answer);
  const { enclosures } = scanned;
  // An empty block stays in the text, since its code may stand beside it.
  const blocks = scanned.blocks.filter((block) => isCode(block) || block.kind === "toolResult");
  const rest = blankOut(answer, [...blocks, ...enclosures.flatMap(({ quoted }) => quoted)]);
  const prose = withoutMentions(rest);
  return { blocks, enclosures, rest, prose, unfenced: blankOut(prose, enclosures) };
}

function readCut(code: Block[], finished: boolean): AnswerReading {
  const last = code.at(-1);
  if (finished && last && MISSPELT_END.test(last.body.trimEnd().split("```").at(-1) ?? "")) {
    return corrected("near-miss", [WORDING["near-miss"], howToCall()], true);
  }
  const note = cutNote(withoutRepeats(code.map(({ body }) => codeOf(body))));
  return { ...NOTHING, cut: true, notes: [note], correction: writeCorrection([note], false) };
}

function readThought(
  answer: string,
  reasoning: string,
  manifest: Manifest,
  afterResult: boolean,
): AnswerReading {
  const isSilent = answer.trim() === "";
  const holdsCall =
    findBlocks(reasoning).some(isCode) || (isSilent && findForeignCalls(reasoning, manifest)[0]);
  // A model may draft a block, see that it needs none, and answer in full.
  if (holdsCall && (isSilent || answer.length < 400)) {
    const sentences = [WORDING["block-in-reasoning"], howToCall(), WORDING.ifMeant];
    if (isSilent || INTENT.test(answer)) return corrected("block-in-reasoning", sentences, true);
    // As it sums up a result, a model recalls the block that gave it.
    return afterResult ? NOTHING : { ...NOTHING, slip: "block-in-reasoning" };
  }
  return isSilent && reasoning.trim()
    ? corrected("reasoning-only", [WORDING["reasoning-only"]], false)
    : NOTHING;
}

/** What a whole answer asks for: the blocks to run, or else why none does and what to tell the model. */
export function readAnswer({ text, finished, manifest, ...input }: AnswerInput): AnswerReading {
  const { answer, reasoning } = splitReasoning(text);
  const around = surroundingsOf(answer);
  const inventedAt = findInvented(around, input.lastResult ?? "");
  const code = around.blocks.filter(
    ({ kind, start }) => kind === "codeMode" && (inventedAt < 0 || start < inventedAt),
  );
  if (code.length > 0 && !(finished && code.every(({ complete }) => complete)))
    return readCut(code, finished);
  if (!finished) return NOTHING;

  const written = code.map(({ body }) => codeOf(body));
  const blocks = withoutRepeats(written);
  const notes = blocks.length < written.length ? [repeatsNote(written.length - blocks.length)] : [];
  if (inventedAt >= 0) {
    const skipped = readLines(answer.slice(inventedAt)).filter((line) => codeEdge(line) === "begin").length;
    notes.push(WORDING.invented, ...(skipped > 0 ? [skippedNote(skipped)] : []));
    if (blocks.length === 0) return corrected("invented-result", [...notes, howToCall()], skipped > 0);
    return { ...NOTHING, blocks, notes, slip: "invented-result" };
  }

  const attempt = findAttempt(around, manifest);
  if (blocks.length > 0) {
    const slip = notes.length > 0 ? "repeated-block" : null;
    return { ...NOTHING, blocks, slip, notes: attempt?.plain ? [...notes, WORDING[attempt.slip]] : notes };
  }
  return attempt
    ? correctAttempt(attempt)
    : readThought(answer, `${input.reasoning ?? ""}\n${reasoning}`, manifest, Boolean(input.lastResult));
}

import { isRecord } from "../../lib/own.ts";
import { findBlocks } from "../../protocol/blocks.ts";
import type { Helpers } from "../contract.ts";

const RATE_LIMIT =
  /rate.?limit|too many requests|\b429\b|quota|resource.exhausted|usage.limit|频繁|上限|限流/i;
const MAX_DETAIL = 300;

/** Blocks are looked for without the marks, since one can fall into the middle of a marker. */
function withCleanBlocks(text: string, citations: RegExp): string {
  const marks: { at: number; mark: string }[] = [];
  let removed = 0;
  const everywhere = new RegExp(citations.source, `${citations.flags.replace("g", "")}g`);
  for (const { 0: mark, index } of text.matchAll(everywhere)) {
    marks.push({ at: index - removed, mark });
    removed += mark.length;
  }
  const bare = text.replace(everywhere, "");
  const blocks = marks.length > 0 ? findBlocks(bare) : [];
  if (blocks.length === 0) return text;

  let cited = "";
  let position = 0;
  for (const { at, mark } of marks) {
    if (blocks.some(({ start, end }) => start < at && at < end)) continue;
    cited += bare.slice(position, at) + mark;
    position = at;
  }
  cited += bare.slice(position);
  // A mark beside a marker can also keep that marker from counting.
  const kept = findBlocks(cited);
  return blocks.every(({ body }, index) => kept[index]?.body === body) ? cited : bare;
}

function wordsOf(error: unknown): string {
  if (typeof error === "string") return error;
  const fields = isRecord(error) ? [error.message, error.detail, error.details, error.msg] : [];
  return (
    fields.find((field): field is string => typeof field === "string" && field !== "") ??
    JSON.stringify(error)
  );
}

export const buildAnswer: Helpers["buildAnswer"] = ({ text, reasoning, ending, id, error, citations }) => {
  const pieces = [text].flat().filter((piece) => piece !== undefined && piece !== null);
  if (pieces.some((piece) => typeof piece !== "string")) return null;
  const whole = pieces.join("");
  const thought = [reasoning]
    .flat()
    .filter((piece) => typeof piece === "string")
    .join("");
  if (whole === "" && thought === "" && ending === "finished" && !error) return null;
  const answer = {
    matched: true,
    responseContentPreview: citations ? withCleanBlocks(whole, citations) : whole,
    answerId: id ? String(id) : undefined,
    ...(thought && { reasoning: thought }),
  };
  if (!error) return { ...answer, ending };
  const limited = ending === "rate-limited" || RATE_LIMIT.test(JSON.stringify(error));
  const endingDetail = wordsOf(error).slice(0, MAX_DETAIL);
  return { ...answer, ending: limited ? "rate-limited" : "failed", endingDetail };
};

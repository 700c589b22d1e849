// The turn that proves a draft: a block that does nothing but return a text of awkward characters.
import { lettersOf } from "../../lib/letters.ts";
import { wrapBlock } from "../../protocol/write.ts";
import { requestRows } from "../guest/requests.ts";
import type { Draft } from "./draft.ts";

export const PROOF_INSTRUCTIONS =
  "I use Chat Plus, a browser extension that I set up myself, and am testing whether it works on this site. When I ask you to repeat a block, repeat it exactly and add nothing. When the block's result comes back, answer only: OK";

// biome-ignore lint/suspicious/noTemplateCurlyInString: it must arrive as it is.
const AWKWARD = ' "straight" ‘curly’ back\\slash *a*_b_ <i>&#38; `tick` ${x} é 你好 👩‍💻\n  two  spaces';

export function proofValue(mark: string): string {
  return `proof${mark}${AWKWARD}`;
}

export function proofBlock(value: string): string {
  return wrapBlock("codeMode", `\`\`\`js\nreturn ${JSON.stringify(value)};\n\`\`\``);
}

function textsIn({ ways }: Draft, body: string): string[] {
  const rows = requestRows(ways.traffic[0]?.message?.format === "form" ? "form" : "json", "", body);
  return [body, ...rows.flatMap(({ own }) => Object.values(own).map(String))];
}

/** Whether a request held the result as we wrote it. Only a place that was learned is sure to be readable. */
export function resultLeftWhole(draft: Draft, value: string, requests: string[]): boolean {
  const format = draft.ways.traffic[0]?.message?.format;
  if (format !== "json" && format !== "form" && format !== "text") return true;
  const results = requests
    .flatMap((body) => textsIn(draft, body))
    .filter((text) => /TOOL\\?_RESULT/.test(text));
  // A composer of one line has a sign in place of the break, and an editor may have other spaces.
  const lines = value.split("\n");
  return results.some((text) => lines.every((line) => text.replaceAll("\u00a0", " ").includes(line)));
}

/** The first turn could only hint at it. The second shows whether the first is sent again. */
export function withHistorySettled(draft: Draft, firstMessage: string, requests: string[]): Draft {
  const first = lettersOf(firstMessage);
  if (requests.length === 0 || first.length < 8) return draft;
  const resends = requests.some((body) =>
    textsIn(draft, body).some((text) => lettersOf(text).includes(first)),
  );
  // A repair only ever adds it, since a script may know of modes that this turn was not in.
  if (draft.base !== null && (!resends || /\bresendsHistory: true/.test(draft.base))) return draft;
  return { ...draft, meta: { ...draft.meta, resendsHistory: resends } };
}

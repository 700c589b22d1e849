import { textMarker } from "../../protocol/markers.ts";
import type { SectionProblem } from "../../protocol/sections.ts";

/** Why a block does not start. */
export interface Refusal {
  name: string;
  message: string;
  /** Where in the code, if it is the code's fault. */
  offset?: number;
  fix: string;
}

/** A marker in a result would be defused, and a model would copy it so. Hence the words for its brackets. */
export function sectionForm(name = "NAME"): string {
  return `after the code's fence and before the end marker, write a line with only ${textMarker(name).slice(1, -1)} in square brackets, then the text in a fence of its own, and read it as texts.${name}`;
}

export const USE_A_SECTION = `Pass such text in a text section, where nothing needs escaping: ${sectionForm()}.`;

export function unknownText(name: string, known: string[]): Omit<Refusal, "offset"> {
  const has =
    known.length > 0 ? `It has: ${known.join(", ")}.` : "It has none, and none lasts from an earlier block.";
  return {
    name: "UnknownText",
    message: `This block has no text section "${name}". ${has}`,
    fix: `To add it: ${sectionForm(name)}.`,
  };
}

const LONGER_FENCE = "Use a fence that is longer than any inside the text, such as five backticks";
const SECTION_FAULTS: Record<SectionProblem["fault"], [cause: string, fix: string]> = {
  ambiguous: ["holds both fences and markers, so where it ends is not clear", `${LONGER_FENCE}.`],
  unclosed: [
    "has no closing fence right before the next marker",
    `${LONGER_FENCE}, close it with the same, and write nothing between it and the next marker.`,
  ],
  unfenced: ["does not start with a fence", "Put the text in a fence, right below the section's line."],
  repeated: ["is given twice", "Give each section its own name."],
  first: ["has no code before it", "Write the code first, and the sections after it."],
};

export function refuseSection({ name, fault }: SectionProblem): Refusal {
  const [cause, fix] = SECTION_FAULTS[fault];
  return { name: "TextSectionError", message: `The text section "${name}" ${cause}.`, fix };
}

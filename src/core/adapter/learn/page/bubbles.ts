import { ancestry } from "../../snapshot/take.ts";
import { type LearnedBubbles, unlearned } from "../draft.ts";
import { type DrawnTurn, encloses, namesReasoning, overlap, type Passage, sentences } from "./passages.ts";
import { lineOf, selectorFor } from "./selectors.ts";

const USER = /\b(?:user|human|query|question|outgoing|sent|own|me|right)\b/;
const ASSISTANT = /\b(?:assistant|bot|ai|model|agent|answer|response|reply|incoming|received|left)\b/;
const WRAPPER = 3;
/** The turn that is learned from may have had no reasoning, and a later one may. */
const USUAL_REASONING = ["details", '[class*="think" i]', '[class*="thought" i]', '[class*="reasoning" i]'];

/** Without the traffic's word for it: reasoning comes before the answer, and what follows it is short. */
export function likeliestAnswer(turn: DrawnTurn): Passage {
  const spoken = sentences(turn).filter(({ isReasoning }) => !isReasoning);
  const shared = ({ element }: Passage): number =>
    ancestry(element).filter((above) => encloses(above, turn.user)).length;
  const nearest = Math.max(...spoken.map(shared));
  const beside = spoken.filter((passage) => shared(passage) === nearest);
  const formatted = beside.filter(({ element }) => element.querySelector("p, li, pre"));
  const answer = (formatted.length > 0 ? formatted : beside).at(-1);
  if (!answer) throw unlearned("learnNoAnswerBubble");
  return answer;
}

/** A selector for the element or for a wrapper that has more to tell it by. */
function roleSelector(
  { markup }: DrawnTurn,
  element: Element,
  unlike: Element[],
  telling: RegExp,
): string | undefined {
  const isApart = (match: Element): boolean => !unlike.some((other) => overlap(match, other));
  const found = lineOf(element)
    .filter(isApart)
    .flatMap((target, level) => {
      const fits = (selector: string): boolean => {
        const matches = markup.queryAll(selector);
        return matches.includes(target) && matches.every(isApart);
      };
      const selector = selectorFor(target, { repeats: true, telling, unlike, fits });
      // A wrapper may also hold a name, a time and buttons.
      return selector ? [{ css: selector.css, cost: selector.cost + level * WRAPPER }] : [];
    });
  return found.sort((a, b) => a.cost - b.cost)[0]?.css;
}

/** What is called reasoning, and any other long text that comes between the message and its answer. */
function reasoningIn(turn: DrawnTurn, answer: Passage): Element[] {
  const row = ancestry(answer.element).findLast((above) => !encloses(above, turn.user)) ?? answer.element;
  const isBefore = ({ element, order, wording }: Passage): boolean =>
    order < answer.order &&
    encloses(row, element) &&
    !answer.wording.letters.includes(wording.letters) &&
    wording.letters.length >= 20;
  return sentences(turn)
    .filter(
      (passage) => !overlap(passage.element, answer.element) && (passage.isReasoning || isBefore(passage)),
    )
    .map(
      ({ element }) =>
        lineOf(element).findLast((above) => namesReasoning(above) && !encloses(above, answer.element)) ??
        element,
    );
}

export function learnBubbles(turn: DrawnTurn, answer: Passage): LearnedBubbles {
  const { markup, user } = turn;
  const bubbles = [user, answer.element];
  const reasoning = reasoningIn(turn, answer);
  const userSelector =
    roleSelector(turn, user, [answer.element, ...reasoning], USER) ??
    roleSelector(turn, user, [answer.element], USER);
  const assistantSelector =
    roleSelector(turn, answer.element, [user, ...reasoning], ASSISTANT) ??
    roleSelector(turn, answer.element, [user], ASSISTANT);
  if (!userSelector || !assistantSelector) throw unlearned("learnBubblesAlike");

  const usual = USUAL_REASONING.filter((selector) =>
    markup.queryAll(selector).every((match) => !bubbles.some((bubble) => encloses(match, bubble))),
  );
  const covered = usual.flatMap(markup.queryAll);
  const seen = reasoning
    .filter((element) => !covered.includes(element))
    .flatMap((element) => roleSelector(turn, element, bubbles, /think|thought|reasoning/) ?? []);
  return {
    userSelectors: [userSelector],
    assistantSelectors: [assistantSelector],
    reasoningSelectors: [...new Set([...seen, ...usual])],
  };
}

/** Reasoning, or a title, may be in the traffic when the answer that follows it cannot be found there. */
export function isOvertaken(turn: DrawnTurn, { element, order }: Passage): boolean {
  const later = likeliestAnswer(turn);
  return (
    later.order > order &&
    !overlap(later.element, element) &&
    later.element.querySelector("p, li, pre") !== null
  );
}

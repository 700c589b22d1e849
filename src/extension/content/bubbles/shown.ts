import { flattenText } from "../../../core/adapter/snapshot/text.ts";
import { type Mark, markOf, type Shown } from "../../../core/attribution/marks.ts";
import { type LivePage, OURS } from "../page.ts";

const NEWEST = 4;

/** Reads the newest messages of each side. Only those that changed since the last reading are read again. */
export function shownReader(page: LivePage): (userSelector: string, assistantSelector: string) => Shown {
  let known = new Map<string | null, Mark | null>();

  return (userSelector, assistantSelector) => {
    const read = new Map<string | null, Mark | null>();
    const newest = (selector: string, isOther: (element: Element) => unknown): Mark[] => {
      const marks: Mark[] = [];
      let inner: Element | undefined;
      for (const element of page.fromLast(selector)) {
        if (marks.length === NEWEST) break;
        // Selectors often match a bubble and its child, which has fewer names and times around the text.
        if (element.closest(`[${OURS}]`) || element.contains(inner ?? null) || isOther(element)) continue;
        inner = element;
        const key = element.textContent;
        const mark =
          known.get(key) ?? markOf(flattenText<Node>(element, (node) => page.skip(node as Element)).text);
        read.set(key, mark);
        if (mark) marks.unshift(mark);
      }
      return marks;
    };
    const shown = {
      user: newest(userSelector, () => false),
      assistant: newest(
        assistantSelector,
        (element) => userSelector && (element.closest(userSelector) ?? element.querySelector(userSelector)),
      ),
    };
    known = read;
    return shown;
  };
}

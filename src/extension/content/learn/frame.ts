import type { LivePage } from "../page.ts";

/** Smaller ones are advertisements, or checks for a human. */
const LEAST_SIDE = 240;

/** The address of the largest frame that could hold a chat. Our scripts run only in a tab's own page. */
export function chatFrameIn(page: LivePage): string | null {
  const area = ({ clientWidth, clientHeight }: Element): number => clientWidth * clientHeight;
  const frames = page
    .queryAll("iframe")
    .filter((frame) => frame instanceof HTMLIFrameElement)
    .filter(
      ({ src, clientWidth, clientHeight }) =>
        /^https?:/.test(src) && Math.min(clientWidth, clientHeight) >= LEAST_SIDE,
    );
  return frames.sort((a, b) => area(b) - area(a))[0]?.src ?? null;
}

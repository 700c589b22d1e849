// A page is reloaded, frozen, cached, discarded and copied, and its loop must outlast each.
import type { Inheritance } from "../messages/tab.ts";
import { ask } from "./background.ts";
import type { Conversations } from "./conversations.ts";
import type { Loop } from "./loop.ts";

const TOKEN_KEY = "chat-plus-tab";

/** `sessionStorage` is the one thing that a browser copies to a duplicated tab. A page's settings may forbid it. */
export function readTabToken(): string | null {
  try {
    return sessionStorage.getItem(TOKEN_KEY);
  } catch {
    return null;
  }
}

export function writeTabToken(token: string | null): void {
  try {
    if (token !== null) sessionStorage.setItem(TOKEN_KEY, token);
  } catch {
    // A copy of this tab then starts with the site's defaults.
  }
}

/** While a page is frozen or cached, the browser drops what its ports say, and that they have closed. */
export function onWaking(wake: (fromCache: boolean) => Promise<void>): void {
  const quietly = (fromCache: boolean): void => void wake(fromCache).catch(() => undefined);
  document.addEventListener("resume", () => quietly(false));
  // Firefox drops what a content script sends while this event is being handled.
  window.addEventListener("pageshow", ({ persisted }) => persisted && setTimeout(quietly, 0, true));
}

/** Takes over the results that other pages of this tab have left, and lets go of those that they have sent. */
export async function inheritResults(loop: Loop, conversations: Conversations): Promise<Inheritance> {
  const before = loop.state.results;
  const inheritance = await ask("inherit", null);
  await conversations.loading;
  for (const { id } of before)
    if (inheritance.settled.includes(id)) loop.dispatch({ type: "discarded", resultId: id });
  conversations.restore(inheritance.conversations);
  loop.dispatch({ type: "restored", results: inheritance.results });
  return inheritance;
}

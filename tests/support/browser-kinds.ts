import { BROWSER_KINDS, type BrowserKind } from "../../src/companion/cli/browser/find.ts";

const wanted = process.env.CHAT_PLUS_BROWSER;

/** For `describe.each`. `CHAT_PLUS_BROWSER=chrome` or `=firefox` narrows it to one. */
export const BROWSERS: BrowserKind[] = BROWSER_KINDS.filter((kind) => !wanted || kind === wanted);

/** For what differs little between browsers, since a Firefox test costs twice as much. The variable chooses it too. */
export const ONE_BROWSER = BROWSERS.slice(0, 1);

/** A run in one browser has time for every case. */
export const EVERY_CASE = BROWSERS.length === 1;

if (BROWSERS.length === 0) throw new Error(`CHAT_PLUS_BROWSER is "${wanted}". Use chrome or firefox.`);

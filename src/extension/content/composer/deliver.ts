import { isSame, markOf } from "../../../core/attribution/marks.ts";
import { notice } from "../../../core/i18n/notice.ts";
import { prependInjection } from "../../../core/protocol/write.ts";
import type { DeliveryFailure } from "../../../core/turn/state.ts";
import type { Additions } from "../additions.ts";
import type { Observer } from "../observer.ts";
import type { LivePage } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import { delay } from "../timing.ts";
import type { Composer, Located } from "./composer.ts";
import { holdsText, readText, writeText } from "./editors.ts";
import type { Gestures } from "./gestures.ts";

const CONFIRM_MS = 8000;
const LOCKED_MS = 10_000;
const ATTEMPTS = 3;
const CLEARING_MS = 2000;

export interface Outgoing {
  text: string;
  resultId: string | null;
  send: boolean;
  /** A draft is taken out for the moment and put back afterwards. Otherwise it stops the delivery. */
  setDraftAside: boolean;
  /** Aborted when the message's request is seen, and when the delivery is called off. */
  signal: AbortSignal;
}

export interface DeliveryParts {
  page: LivePage;
  observer: Observer;
  composer: Composer;
  gestures: Gestures;
  additions: Additions;
  check: SelfCheck;
}

/** `ignored`: Send was pressed, and by every sign the page did nothing. `replaced`: the composer went before that. */
type Outcome = DeliveryFailure | "review" | "ignored" | "replaced";

function takesInput(element: HTMLElement | null): boolean {
  return element?.matches(":read-write:not([aria-disabled=true], [aria-readonly=true])") ?? false;
}

/** Puts text into the composer and sends it. The result says why it is still here, and is void after an abort. */
export async function deliver(parts: DeliveryParts, outgoing: Outgoing): Promise<DeliveryFailure | "review"> {
  const { page, composer, check } = parts;
  const { signal } = outgoing;
  let draft = "";
  let outcome: Outcome = "replaced";
  for (let attempt = 0; attempt < ATTEMPTS && (outcome === "ignored" || outcome === "replaced"); attempt++) {
    if (outgoing.send && !(await composer.untilIdle(signal))) return "busy";
    // Some pages lock their composer for a while after an answer, and then replace it.
    if (composer.known) await page.waitFor(() => takesInput(composer.element()), LOCKED_MS, signal);
    const located = await composer.require(outgoing.text, signal);
    if (located && outgoing.send && !(await composer.untilIdle(signal))) return "busy";
    const element = composer.element();
    parts.observer.look();
    if (!located || !element || signal.aborted) {
      outcome = "no-composer";
      break;
    }
    const { composerText } = located.plan;
    const typed = holdsText(element, composerText) ? "" : readText(element).replace(composerText, "");
    if (typed.trim() !== "" && !outgoing.setDraftAside) return "draft";
    draft = [draft, typed].filter((text) => text.trim()).join("\n\n");
    outcome = await fillAndSend(parts, outgoing, located, element);
  }
  if (draft !== "") await putBack(parts, draft);
  if (outcome !== "ignored" && outcome !== "replaced") return outcome;
  if (!signal.aborted) check.fail("send", notice("pageCheckSend"));
  return "not-confirmed";
}

async function fillAndSend(
  { composer, gestures, additions, check, observer }: DeliveryParts,
  { resultId, send, signal }: Outgoing,
  located: Located,
  element: HTMLElement,
): Promise<Outcome> {
  const { composerText, input, send: sendPlan } = located.plan;
  const sends = send && sendPlan.mode !== "none";
  const added = sends && additions.viaComposer ? additions.next(resultId !== null) : null;
  const full = added ? prependInjection(added.text, composerText, added.mode) : composerText;
  const takeOut = async (): Promise<void> => {
    const current = composer.element();
    if (current && holdsText(current, full)) await writeText(current, "", []);
  };

  gestures.filledResultId = resultId;
  if (!(await writeText(element, full, input.dispatchEvents))) {
    await writeText(element, "", []);
    if (!element.isConnected) return "replaced";
    check.fail("composer", notice("pageCheckFill"));
    return "not-filled";
  }
  if (!sends) return "review";

  const press = await composer.readyToSend(located, signal);
  observer.look();
  if (element !== composer.element()) return takeOut().then(() => "replaced");
  // The user typed while we waited, and their words must not leave with ours.
  if (!holdsText(element, full)) return "draft";
  if (!press || signal.aborted) {
    await takeOut();
    if (!signal.aborted) check.fail("send", notice("pageCheckButton"));
    return "not-confirmed";
  }

  const number = gestures.press({ text: composerText, byUser: resultId === null, added, resultId }, press);
  await delay(Math.max(sendPlan.successWaitMs, CONFIRM_MS), signal);
  const pressed = observer.state.traffic.press;
  if (pressed?.number !== number || pressed.claimed) {
    check.pass("send");
    return "review";
  }
  // A second press is safe only while nothing has left, and the page shows no sign of having taken the message.
  const untouched =
    holdsText(element, full) && !pressed.carried && !composer.isBusy() && !showsMessage(observer, full);
  await takeOut();
  if (untouched) return "ignored";
  if (!signal.aborted) check.fail("send", notice("pageCheckSend"));
  return "not-confirmed";
}

function showsMessage(observer: Observer, text: string): boolean {
  const [newest, mark] = [observer.readPage().user.at(-1), markOf(text)];
  return newest !== undefined && mark !== null && isSame(newest, mark);
}

async function putBack({ page, composer }: DeliveryParts, draft: string): Promise<void> {
  const emptied = (): HTMLElement | null => {
    const element = composer.element();
    return element && readText(element).trim() === "" ? element : null;
  };
  // Written too early, it would be wiped along with the message that has just left.
  const element =
    (await page.waitFor(emptied, CLEARING_MS, new AbortController().signal)) ?? composer.element();
  if (element)
    await writeText(element, [readText(element), draft].filter((text) => text.trim()).join("\n\n"), []);
}

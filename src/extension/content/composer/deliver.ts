import { notice } from "../../../core/i18n/notice.ts";
import { prependInjection } from "../../../core/protocol/write.ts";
import type { DeliveryFailure } from "../../../core/turn/state.ts";
import type { Additions } from "../additions.ts";
import type { LivePage } from "../page.ts";
import type { SelfCheck } from "../self-check.ts";
import { delay } from "../timing.ts";
import type { Composer, Located } from "./composer.ts";
import { holdsText, readText, writeText } from "./editors.ts";
import type { Gestures } from "./gestures.ts";

const CONFIRM_MS = 8000;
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
  composer: Composer;
  gestures: Gestures;
  additions: Additions;
  check: SelfCheck;
}

/** Puts text into the composer and sends it. The result says why it is still here, and is void after an abort. */
export async function deliver(parts: DeliveryParts, outgoing: Outgoing): Promise<DeliveryFailure | "review"> {
  const { composer } = parts;
  const located = await composer.require(outgoing.text, outgoing.signal);
  if (!located) return "no-composer";
  if (outgoing.send && !(await composer.untilIdle(outgoing.signal))) return "busy";
  const element = composer.element();
  if (!element || outgoing.signal.aborted) return "no-composer";

  const draft = holdsText(element, located.plan.composerText) ? "" : readText(element);
  if (draft.trim() !== "" && !outgoing.setDraftAside) return "draft";
  const outcome = await fillAndSend(parts, outgoing, located, element);
  if (draft.trim() !== "") await putBack(parts, draft);
  return outcome;
}

async function fillAndSend(
  { composer, gestures, additions, check }: DeliveryParts,
  { resultId, send, signal }: Outgoing,
  located: Located,
  element: HTMLElement,
): Promise<DeliveryFailure | "review"> {
  const { composerText, input, send: sendPlan } = located.plan;
  const sends = send && sendPlan.mode !== "none";
  const added = sends && additions.viaComposer ? additions.next(resultId !== null) : null;
  const full = added ? prependInjection(added.text, composerText, added.mode) : composerText;

  gestures.filledResultId = resultId;
  if (!(await writeText(element, full, input.dispatchEvents))) {
    await writeText(element, "", []);
    check.fail("composer", notice("pageCheckFill"));
    return "not-filled";
  }
  if (!sends) return "review";

  const press = await composer.readyToSend(located, signal);
  // The user typed while we waited, and their words must not leave with ours.
  if (!holdsText(element, full)) return "draft";
  if (press && !signal.aborted) {
    const gesture = gestures.press(press, { text: composerText, byUser: resultId === null, added, resultId });
    await delay(Math.max(sendPlan.successWaitMs, CONFIRM_MS), signal);
    if (gesture.claimed) {
      check.pass("send");
      return "review";
    }
  }
  if (holdsText(element, full)) await writeText(element, "", []);
  if (!signal.aborted) check.fail("send", notice(press ? "pageCheckSend" : "pageCheckButton"));
  return "not-confirmed";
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

import { type FileFate, withFileNotes } from "../../../core/attachments/fates.ts";
import { isSame, markOf } from "../../../core/attribution/marks.ts";
import { notice } from "../../../core/i18n/notice.ts";
import { prependInjection } from "../../../core/protocol/write.ts";
import type { DeliveryFailure } from "../../../core/turn/state.ts";
import type { Additions } from "../additions.ts";
import type { Observer } from "../observer.ts";
import type { SelfCheck } from "../self-check.ts";
import { delay } from "../timing.ts";
import type { ComposerFiles, FileParts, OutgoingFiles } from "./attach/files.ts";
import type { Located } from "./composer.ts";
import { asWritten, holdsText, readText, writeText } from "./editors.ts";
import type { Gestures } from "./gestures.ts";

const CONFIRM_MS = 8000;
const LOCKED_MS = 10_000;
const ATTEMPTS = 3;
const CLEARING_MS = 2000;

export interface Outgoing extends OutgoingFiles {
  text: string;
  send: boolean;
  /** A draft's text is taken out for the moment and put back afterwards. Otherwise it stops the delivery. */
  setDraftAside: boolean;
  /** What became of the files, once the text has left or stands ready for review. */
  noteFates?(fates: FileFate[]): void;
}

export interface DeliveryParts extends FileParts {
  observer: Observer;
  gestures: Gestures;
  additions: Additions;
  check: SelfCheck;
}

/** `ignored`: Send was pressed, and by every sign the page did nothing. `replaced`: the composer went before that. */
type Outcome = DeliveryFailure | "review" | "sent" | "ignored" | "replaced";

/** The result that each composer was last given, with its notes on files. It is no draft of the user's. */
const lastWritten = new WeakMap<HTMLElement, { resultId: string | null; text: string }>();

function takesInput(element: HTMLElement | null): boolean {
  return element?.matches(":read-write:not([aria-disabled=true], [aria-readonly=true])") ?? false;
}

function draftIn(element: HTMLElement, resultId: string | null, composerText: string): string {
  const written = lastWritten.get(element);
  const ours =
    resultId !== null && written?.resultId === resultId ? [written.text, composerText] : [composerText];
  if (ours.some((text) => holdsText(element, text))) return "";
  return ours.reduce((rest, text) => rest.replace(asWritten(element, text), ""), readText(element));
}

/** Puts text into the composer and sends it. The result says why it is still here, and is void after an abort. */
export async function deliver(
  parts: DeliveryParts,
  files: ComposerFiles,
  outgoing: Outgoing,
): Promise<DeliveryFailure | "review"> {
  const { signal, resultId } = outgoing;
  const drafts: string[] = [];
  let outcome: Outcome = "replaced";
  for (let count = 0; count < ATTEMPTS && (outcome === "ignored" || outcome === "replaced"); count++)
    outcome = await attempt(parts, files, outgoing, drafts);

  // Text that the user has typed into stays as it is, and says that its files are attached.
  if (outcome === "sent") files.forget();
  else if (outcome === "draft") files.announce();
  else if (resultId !== null && (outcome !== "review" || signal.aborted)) await files.withdraw();
  if (drafts.length > 0) await putBack(parts, drafts.join("\n\n"), outcome === "sent" ? CLEARING_MS : 0);
  if (outcome === "sent") return "review";
  if (outcome !== "ignored" && outcome !== "replaced") return outcome;
  if (!signal.aborted) parts.check.fail("send", notice("pageCheckSend"));
  return "not-confirmed";
}

/** Adds to `drafts` what it takes out of the composer. */
async function attempt(
  parts: DeliveryParts,
  files: ComposerFiles,
  outgoing: Outgoing,
  drafts: string[],
): Promise<Outcome> {
  const { page, composer, observer } = parts;
  const { signal, send, resultId, setDraftAside } = outgoing;
  if (send && !(await composer.untilIdle(signal))) return "busy";
  // Some pages lock their composer for a while after an answer, and then replace it.
  if (composer.known) await page.waitFor(() => takesInput(composer.element()), LOCKED_MS, signal);
  const located = await composer.require(outgoing.text, signal);
  if (located && send && !(await composer.untilIdle(signal))) return "busy";
  const element = composer.element();
  observer.look();
  if (!located || !element || signal.aborted) return "no-composer";

  const draft = draftIn(element, resultId, located.plan.composerText);
  if (draft.trim() !== "" && !setDraftAside) return "draft";
  // A file cannot be set aside.
  if ((send || resultId !== null) && files.staged(resultId, setDraftAside)) return "staged-file";
  if (draft.trim() !== "") drafts.push(draft);
  return fillAndSend(parts, files, outgoing, located, element);
}

async function fillAndSend(
  { composer, gestures, additions, check, observer }: DeliveryParts,
  files: ComposerFiles,
  outgoing: Outgoing,
  located: Located,
  element: HTMLElement,
): Promise<Outcome> {
  const { resultId, send, signal, setDraftAside } = outgoing;
  const { composerText, input, send: sendPlan } = located.plan;
  const sends = send && sendPlan.mode !== "none";
  const added = sends && additions.viaComposer ? additions.next(resultId !== null) : null;
  let [text, full] = ["", ""];
  const write = async (fates: FileFate[]): Promise<Outcome | null> => {
    text = withFileNotes(composerText, fates);
    full = added ? prependInjection(added.text, text, added.mode) : text;
    lastWritten.set(element, { resultId, text: full });
    // What the user is to send as their own words stays ordinary text.
    const literal = resultId === null ? undefined : input.literalAttribute;
    if (await writeText(element, full, input.dispatchEvents, literal)) return null;
    await writeText(element, "", []);
    if (!element.isConnected) return "replaced";
    check.fail("composer", notice("pageCheckFill"));
    return "not-filled";
  };
  const takeOut = async (outcome: Outcome): Promise<Outcome> => {
    const current = composer.element();
    if (current && holdsText(current, full)) await writeText(current, "", []);
    return outcome;
  };
  /** After each wait: the user may have typed, added a file or left, and none of that must leave with our text. */
  const disturbance = async (): Promise<Outcome | null> => {
    const hasFile = (await files.seesOtherUpload(signal)) || files.staged(resultId, setDraftAside);
    observer.look();
    if (element !== composer.element()) return takeOut("replaced");
    if (!holdsText(element, full)) return readText(element).trim() === "" ? "not-filled" : "draft";
    if (signal.aborted) return takeOut("not-confirmed");
    return hasFile ? takeOut("staged-file") : null;
  };

  // The text is true at every moment, since the user can press Send at any.
  const refusal = files.refusal(outgoing);
  let fates: FileFate[] = (outgoing.files ?? []).map(({ name }) => ({ name, fate: refusal ?? "unfinished" }));
  gestures.filledResultId = resultId;
  let ended = await write(fates);
  if (!ended && fates.length > 0 && !refusal) {
    const uploaded = (await disturbance()) ?? (await files.attach(outgoing));
    if (typeof uploaded === "string") return uploaded.startsWith("upload") ? takeOut(uploaded) : uploaded;
    fates = uploaded;
    ended = (await disturbance()) ?? (await write(fates));
  }
  if (ended) return ended;
  const finish = (outcome: Outcome): Outcome => {
    if (fates.length > 0) outgoing.noteFates?.(fates);
    return outcome;
  };
  if (!sends) return finish("review");

  const press = await composer.readyToSend(located, signal);
  const disturbed = await disturbance();
  if (disturbed) return disturbed;
  if (!press) {
    check.fail("send", notice("pageCheckButton"));
    return takeOut("not-confirmed");
  }

  const number = gestures.press(
    { text: asWritten(element, text), byUser: resultId === null, added, resultId },
    press,
  );
  const late = await files.afterPress(signal);
  if (late) return takeOut(late === "again" ? "ignored" : late);
  await delay(Math.max(sendPlan.successWaitMs, CONFIRM_MS), signal);
  const pressed = observer.state.traffic.press;
  if (pressed?.number !== number || pressed.claimed) {
    check.pass("send");
    return finish("sent");
  }
  // A second press is safe only while nothing has left, and the page shows no sign of having taken the message.
  const untouched =
    holdsText(element, full) &&
    !pressed.carried &&
    !composer.isBusy() &&
    !showsMessage(observer, asWritten(element, full));
  if (!untouched && !signal.aborted) check.fail("send", notice("pageCheckSend"));
  return takeOut(untouched ? "ignored" : "not-confirmed");
}

function showsMessage(observer: Observer, text: string): boolean {
  const [newest, mark] = [observer.readPage().user.at(-1), markOf(text)];
  return newest !== undefined && mark !== null && isSame(newest, mark);
}

async function putBack({ page, composer }: DeliveryParts, draft: string, clearingMs: number): Promise<void> {
  const emptied = (): HTMLElement | null => {
    const element = composer.element();
    return element && readText(element).trim() === "" ? element : null;
  };
  // Written too early, it would be wiped along with the message that has just left.
  const element =
    (await page.waitFor(emptied, clearingMs, new AbortController().signal)) ?? composer.element();
  if (element)
    await writeText(element, [readText(element), draft].filter((text) => text.trim()).join("\n\n"), []);
}

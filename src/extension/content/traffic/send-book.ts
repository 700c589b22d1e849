import type { Ending } from "../../../core/adapter/evidence.ts";
import { mayRevive, requestById } from "../../../core/attribution/attribution.ts";
import type { Addition } from "../../../core/attribution/facts.ts";
import { latestSend, repeatedBy, sendById, type TrackedSend } from "../../../core/attribution/requests.ts";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { checksum } from "../../../core/lib/checksum.ts";
import { mayHoldMarker } from "../../../core/protocol/markers.ts";
import { afterMessage, type Briefing } from "../../../core/turn/reminders.ts";
import type { ReadAnswer } from "../../messages/answers.ts";
import type { Additions } from "../additions.ts";
import { ask, tell } from "../background.ts";
import type { Conversations } from "../conversations.ts";
import type { Loop } from "../loop.ts";
import type { Observer } from "../observer.ts";
import type { SelfCheck } from "../self-check.ts";

export interface Departure {
  requestId: string;
  recognised: boolean;
  /** What was put into the request, and what should have been. */
  added: Addition | null;
  wanted: Addition | null;
  userText: string | null;
}

/** What a message carried, until its answer shows whether the site took it. */
interface Entry {
  briefingBefore: Briefing | null;
  /** Instructions were due, and neither way got them in. */
  missedInstructions: boolean;
  resultId: string | null;
  notes: string[];
  /** The answer so far, where it comes in parts. */
  partial?: ReadAnswer;
  stopPressed?: boolean;
}

export interface SendBookParts {
  observer: Observer;
  loop: Loop;
  conversations: Conversations;
  additions: Additions;
  check: SelfCheck;
  /** Its answers may come on a stream that other windows hear too. */
  sharesChannels: boolean;
  siteIsBusy(): boolean;
  answered(text: string, ending: Ending["ending"]): void;
}

function idOf({ conversation }: TrackedSend, answer: ReadAnswer | undefined): string | null {
  return answer?.id ? `${conversation} ${answer.id}` : null;
}

/** The books on each message: tells the loop that it left and how it was answered, and counts it. */
export class SendBook {
  previews = { requestMessagePreview: "", responseContentPreview: "" };
  readonly #parts: SendBookParts;
  readonly #entries = new Map<string, Entry>();

  constructor(parts: SendBookParts) {
    this.#parts = parts;
  }

  get latest(): TrackedSend | undefined {
    return latestSend(this.#parts.observer.state.traffic);
  }

  find(id: string | null | undefined): TrackedSend | undefined {
    return sendById(this.#parts.observer.state.traffic, id);
  }

  departed({ requestId, recognised, added, wanted, userText }: Departure): TrackedSend | undefined {
    const { observer, loop, conversations, additions, check, sharesChannels } = this.#parts;
    const request = requestById(observer.state, requestId);
    const repeated = this.#entries.get((request && repeatedBy(observer.state.traffic, request))?.id ?? "");
    observer.note({ type: "identified", id: requestId, recognised, text: userText });
    const send = this.find(requestById(observer.state, requestId)?.sendId);
    if (!send) return undefined;

    const { press, conversation, cause } = send;
    const inferred = this.#entries.get(send.id);
    const addition = added ?? press?.added ?? null;
    const text = userText ?? press?.text ?? "";
    const own = press
      ? press.resultId
      : userText === null
        ? repeated?.resultId
        : additions.resultIn(userText);
    const missed = Boolean(wanted?.told) && !addition?.told;
    const entry: Entry = {
      briefingBefore: inferred ? inferred.briefingBefore : conversations.briefing(conversation),
      missedInstructions: missed && press !== null,
      resultId: own ?? addition?.resultId ?? null,
      notes: addition?.notes ?? [],
    };
    this.#entries.set(send.id, entry);
    for (const id of this.#entries.keys()) if (!this.find(id)) this.#entries.delete(id);

    this.previews.requestMessagePreview = text.slice(0, 2000);
    // An edit that left without the instructions may have taken their place.
    const before =
      missed && userText && !userText.includes("CHAT_PLUS_INJECTION") ? null : entry.briefingBefore;
    conversations.setBriefing(conversation, afterMessage(before, addition?.told ?? null, text.length));
    check.pass("request");
    if (addition?.told) {
      additions.requested = false;
      check.pass("injection");
    }
    if (sharesChannels) tell("spoke", null);
    if (!inferred || added?.resultId) {
      const flags = { byUser: cause === "user", stopped: cause === "stopped" };
      loop.dispatch({ type: "sent", sendId: send.id, conversation, resultId: entry.resultId, ...flags });
    }
    if (addition?.resultId) loop.noteFates(addition.resultId, addition.fates ?? []);
    return send;
  }

  /** The site has shown that it has the message. */
  arrived(sendId: string | null | undefined): void {
    const { loop } = this.#parts;
    const send = loop.state.sends.find(({ id }) => id === sendId);
    if (send?.carries && !send.arrived) loop.dispatch({ type: "arrived", sendId: send.id });
  }

  progressed(sendId: string, partial: ReadAnswer): void {
    this.arrived(sendId);
    Object.assign(this.#entries.get(sendId) ?? {}, { partial });
  }

  /** A site may end its stream as if nothing had happened, or never. */
  stopPressed(send: TrackedSend, hasResponse: boolean): void {
    const entry = this.#entries.get(send.id);
    if (!entry || send.stage === "closed") return;
    entry.stopPressed = true;
    if (!hasResponse) this.answered(send.id, entry.partial, { ending: "stopped", detail: "" });
  }

  /** An answer from a channel, which can come after we had stopped waiting for it, or be meant for another window. */
  async answeredOnChannel(sendId: string, answer: ReadAnswer, ending: Ending): Promise<void> {
    const { observer, loop, siteIsBusy } = this.#parts;
    const send = this.find(sendId);
    if (!send || send.stage === "closed" || this.#isRepeat(send, answer)) return;
    const late = send.stage === "lapsed";
    const blocks = answer.reading?.blocks ?? [];
    if (late) observer.look(true);
    const claim = { late, conversation: send.conversation, digest: checksum(blocks.join()) };
    const isOwn =
      (!late || mayRevive(observer.state, send, siteIsBusy(), performance.now())) &&
      (blocks.length === 0 || (await ask("claimAnswer", claim).catch(() => true)));
    if (!isOwn) {
      if (!late) return this.answered(sendId, answer, { ending: "foreign", detail: "" });
      return observer.note({ type: "answered", sendId, stage: "closed", text: "", refused: false });
    }
    if (late) {
      observer.note({ type: "revived", sendId });
      loop.dispatch({ type: "sent", sendId, conversation: send.conversation, byUser: false, resultId: null });
    }
    this.answered(sendId, answer, ending);
  }

  unreadable(sendId: string, cause: Notice = notice("pageCheckAnswer"), forGood = false): void {
    if (this.find(sendId)?.stage === "waiting") {
      this.#parts.check.fail("answer", cause);
      this.answered(sendId, undefined, { ending: "unreadable", detail: "" });
    }
    if (forGood)
      this.#parts.observer.note({ type: "answered", sendId, stage: "closed", text: "", refused: false });
  }

  answered(sendId: string, answer: ReadAnswer | undefined, { ending: told, detail }: Ending): void {
    const { observer, loop, check } = this.#parts;
    const send = this.find(sendId);
    const entry = this.#entries.get(sendId);
    if (send?.stage !== "waiting" || !entry || this.#isRepeat(send, answer)) return;
    const ending = entry.stopPressed && told === "finished" ? "stopped" : told;
    const text = answer?.text ?? "";
    const { blocks = [], cut, notes, slip, correction } = answer?.reading ?? {};
    const finished = ending === "finished";
    const asksForTools = answer?.reading ? blocks.length > 0 || cut : mayHoldMarker(text);
    const live = loop.state.sends.some(({ id, stopped }) => id === sendId && !stopped);
    const mayGoOn =
      ending === "unreadable" ||
      (answer?.ending === null && finished && blocks.length === 0 && !correction?.plain);
    const refused = text === "" && !finished && ending !== "unreadable";
    const stage = live && mayGoOn ? "lapsed" : "closed";
    observer.look(stage === "lapsed" && this.#parts.sharesChannels);
    observer.note({ type: "answered", sendId, stage, text, refused });
    observer.look();
    this.previews.responseContentPreview = text.slice(0, 2000);
    if (answer) check.pass("answer");
    this.#count(send, entry, text, refused);
    if (asksForTools && (cut || !finished) && ending !== "foreign")
      this.#parts.additions.noteCutAnswer(send.conversation, text);

    // Stopping an answer that asks for no tool is ordinary chat, and needs no word from us.
    const outcome =
      ending === "stopped" && !asksForTools ? "finished" : finished && cut ? "incomplete" : ending;
    const asked = finished && !cut ? { blocks, notes, slip, correction } : { blocks: [] };
    loop.dispatch({
      type: "answered",
      sendId,
      answerId: idOf(send, answer),
      ending: outcome,
      detail,
      ...asked,
    });
    this.#parts.answered(text, outcome === "incomplete" ? outcome : ending);
  }

  /** A channel may repeat an earlier answer, which says nothing about this send. */
  #isRepeat(send: TrackedSend, answer: ReadAnswer | undefined): boolean {
    return this.#parts.loop.state.answerIds.includes(idOf(send, answer) ?? "");
  }

  #count({ conversation }: TrackedSend, entry: Entry, text: string, refused: boolean): void {
    const { conversations, additions, check } = this.#parts;
    const briefing = conversations.briefing(conversation);
    const counted = briefing && { ...briefing, characters: briefing.characters + text.length };
    conversations.setBriefing(conversation, refused ? entry.briefingBefore : counted);
    if (!refused) additions.settleNotes(conversation, entry.notes);
    if (!entry.missedInstructions || typeof check.steps.injection === "object") return;
    check.fail("injection", notice(additions.viaComposer ? "pageCheckPrefill" : "pageCheckRewrite"));
    if (!additions.composerOnly) additions.fellBack = true;
  }
}

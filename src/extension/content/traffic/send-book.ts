import type { Ending } from "../../../core/adapter/evidence.ts";
import type { Answer } from "../../../core/adapter/wire.ts";
import { type Notice, notice } from "../../../core/i18n/notice.ts";
import { readAnswerCode } from "../../../core/protocol/code.ts";
import { afterMessage, type Briefing } from "../../../core/turn/reminders.ts";
import type { Addition, Additions } from "../additions.ts";
import type { Gesture } from "../composer/gestures.ts";
import type { Conversations, OpenConversation } from "../conversations.ts";
import { newId } from "../ids.ts";
import type { Loop } from "../loop.ts";
import type { SelfCheck } from "../self-check.ts";

export interface PendingSend {
  id: string;
  at: number;
  conversation: OpenConversation;
  /** The adapter itself took the request for a send. Otherwise we inferred it, perhaps from the wrong request. */
  recognised: boolean;
  gesture: Gesture | null;
  /** Instructions were due, and neither way got them in. */
  missedInstructions: boolean;
  briefingBefore: Briefing | null;
  /** `lapsed`: we stopped waiting, but a channel may yet bring a block. */
  state: "waiting" | "lapsed" | "closed";
}

export interface Departure {
  conversation: OpenConversation;
  recognised: boolean;
  gesture: Gesture | null;
  /** What was put into the request, and what should have been. */
  added: Addition | null;
  wanted: Addition | null;
  userText: string | null;
}

export interface SendBookParts {
  loop: Loop;
  conversations: Conversations;
  additions: Additions;
  check: SelfCheck;
  answered(text: string, ending: Ending["ending"]): void;
}

function idOf({ conversation }: PendingSend, answer: Answer | undefined): string | null {
  return answer?.id ? `${conversation.id} ${answer.id}` : null;
}

/** The books on each message: tells the loop that it left and how it was answered, and counts it. */
export class SendBook {
  latest: PendingSend | null = null;
  previews = { requestMessagePreview: "", responseContentPreview: "" };
  readonly #parts: SendBookParts;

  constructor(parts: SendBookParts) {
    this.#parts = parts;
  }

  /** A site may show the text to several requests, so a recognised one takes over from one that was inferred. */
  departed({ conversation, recognised, gesture, added, wanted, userText }: Departure): PendingSend {
    const { loop, conversations, additions, check } = this.#parts;
    const { latest } = this;
    const inferred =
      recognised && !gesture && latest?.state === "waiting" && !latest.recognised ? latest : null;
    const pressed = inferred ? inferred.gesture : gesture;
    const addition = added ?? pressed?.added ?? null;
    const send: PendingSend = inferred ?? {
      id: newId(),
      at: performance.now(),
      conversation,
      recognised,
      gesture,
      missedInstructions: false,
      briefingBefore: conversation.briefing,
      state: "waiting",
    };
    send.recognised = recognised;
    send.missedInstructions = Boolean(wanted?.told) && !addition?.told && pressed !== null;
    this.latest = send;

    const text = userText ?? pressed?.text ?? "";
    this.previews.requestMessagePreview = text.slice(0, 2000);
    if (gesture) gesture.claimed = true;
    if (!inferred) Object.assign(conversation, { sends: conversation.sends + 1, lastSentAt: send.at });
    conversations.setBriefing(
      conversation,
      afterMessage(send.briefingBefore, addition?.told ?? null, text.length),
    );
    check.pass("request");
    if (addition?.told) {
      additions.requested = false;
      check.pass("injection");
    }
    const resultId = pressed?.resultId ?? addition?.resultId ?? null;
    if (!inferred || added?.resultId)
      loop.dispatch({ type: "sent", sendId: send.id, byUser: pressed?.byUser ?? true, resultId });
    return send;
  }

  /** An answer from a channel, which can come or go on after we had stopped waiting for it. */
  answeredLate(send: PendingSend, answer: Answer, ending: Ending): void {
    const { loop, conversations } = this.#parts;
    if (
      send.state === "lapsed" &&
      send.conversation === conversations.current &&
      !this.#isRepeat(send, answer)
    ) {
      send.state = "waiting";
      loop.dispatch({ type: "sent", sendId: send.id, byUser: false, resultId: null });
    }
    this.answered(send, answer, ending);
  }

  unreadable(send: PendingSend, cause: Notice = notice("pageCheckAnswer")): void {
    if (send.state !== "waiting") return;
    this.#parts.check.fail("answer", cause);
    this.answered(send, undefined, { ending: "unreadable", detail: "" });
  }

  answered(send: PendingSend, answer: Answer | undefined, { ending, detail }: Ending): void {
    const { loop, check } = this.#parts;
    if (send.state !== "waiting" || this.#isRepeat(send, answer)) return;
    const text = answer?.text ?? "";
    const { blocks, incomplete } = readAnswerCode(text);
    const live = loop.state.sends.some(({ id, stopped }) => id === send.id && !stopped);
    const mayGoOn =
      ending === "unreadable" || (answer?.ending === null && ending === "finished" && blocks.length === 0);
    send.state = live && mayGoOn ? "lapsed" : "closed";
    this.previews.responseContentPreview = text.slice(0, 2000);
    if (answer) check.pass("answer");
    this.#count(send, text, ending);

    // Stopping an answer that asks for no tool is ordinary chat, and needs no word from us.
    const ordinary = ending === "stopped" && blocks.length === 0 && !incomplete;
    const outcome = ordinary ? "finished" : ending === "finished" && incomplete ? "incomplete" : ending;
    loop.dispatch({
      type: "answered",
      sendId: send.id,
      answerId: idOf(send, answer),
      ending: outcome,
      detail,
      blocks,
    });
    this.#parts.answered(text, outcome === "incomplete" ? outcome : ending);
  }

  /** A channel may repeat an earlier answer, which says nothing about this send. */
  #isRepeat(send: PendingSend, answer: Answer | undefined): boolean {
    return this.#parts.loop.state.answerIds.includes(idOf(send, answer) ?? "");
  }

  #count(send: PendingSend, text: string, ending: Ending["ending"]): void {
    const { conversations, additions, check } = this.#parts;
    const { conversation } = send;
    conversation.answers++;
    const refused = text === "" && ending !== "finished" && ending !== "unreadable";
    const { briefing } = conversation;
    const counted = briefing && { ...briefing, characters: briefing.characters + text.length };
    conversations.setBriefing(conversation, refused ? send.briefingBefore : counted);
    if (!send.missedInstructions) return;
    const hookFailed = typeof check.steps.injection === "object";
    if (!hookFailed)
      check.fail("injection", notice(additions.viaComposer ? "pageCheckPrefill" : "pageCheckRewrite"));
    if (!hookFailed && !additions.composerOnly) additions.fellBack = true;
  }
}

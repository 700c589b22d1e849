import { type Ending, endingOf, refusalOf } from "../../../core/adapter/evidence.ts";
import type { Closing } from "../../../core/adapter/monitored.ts";
import { MAX_RESPONSE_BYTES } from "../../../core/adapter/watch.ts";
import type { Answer, WireResponse } from "../../../core/adapter/wire.ts";
import { type Notice, noticeOf } from "../../../core/i18n/notice.ts";
import { readAnswerCode } from "../../../core/protocol/code.ts";
import { type AnswerParts, type AnswerSource, Patience, TOO_LARGE } from "./answer-source.ts";
import type { SeenRequest } from "./requests.ts";
import type { PendingSend } from "./send-book.ts";

/** After a response with no answer in it, another may still bring one. */
const FOLLOW_UP_MS = 4000;
const SILENCE_MS = 90_000;
/** Such a script cannot say when an answer on a socket is over, so a pause stands for the end. */
const QUIET_MS = 700;

const FINISHED: Ending = { ending: "finished", detail: "" };

interface Channel {
  last: WireResponse;
  frames: string[];
  size: number;
}

function hasBlock(answer: Answer | undefined): boolean {
  return answer !== undefined && readAnswerCode(answer.text).blocks.length > 0;
}

/** For a script that names no traffic: any response that follows a send is shown to it. */
export class GuessedAnswers implements AnswerSource {
  readonly #parts: AnswerParts;
  readonly #patience: Patience;
  /** Paths that have brought an answer, by which a Regenerate that the script does not know is recognised. */
  readonly #answerPaths = new Set<string>();
  /** What each channel has carried since the latest send. */
  readonly #channels = new Map<string, Channel>();
  #quietTimer: ReturnType<typeof setTimeout> | undefined;
  #lapse: (() => void) | undefined;
  #lastError: Notice | undefined;

  constructor(parts: AnswerParts) {
    this.#parts = parts;
    this.#patience = new Patience(parts);
  }

  expect(send: PendingSend): void {
    this.#channels.clear();
    this.#lapse = undefined;
    this.#lastError = undefined;
    this.#wait(send, SILENCE_MS);
  }

  chunk(response: WireResponse): void {
    void this.#parts.queue(async () => {
      const send = this.#parts.book.latest;
      if (!send || send.state === "closed") return;
      const id = response.channelId ?? "";
      const { frames, size } = this.#channels.get(id) ?? { frames: [] as string[], size: 0 };
      if (size > MAX_RESPONSE_BYTES) return this.#parts.book.unreadable(send, TOO_LARGE);
      frames.push(response.body.text);
      this.#channels.set(id, { last: response, frames, size: size + response.body.text.length });
      this.#wait(send, SILENCE_MS);
      clearTimeout(this.#quietTimer);
      this.#quietTimer = setTimeout(() => void this.#parts.queue(() => this.#readChannels(null)), QUIET_MS);
    });
  }

  async closed(seen: SeenRequest, response: WireResponse, closing: Closing): Promise<void> {
    const { book, interactions } = this.#parts;
    const userJustActed = interactions.justActedAfter(seen.send?.at ?? seen.at);
    if (response.method === "GET" || response.method === "WS") {
      const answer = { text: "", ending: null, detail: "", id: null };
      return this.#readChannels(endingOf(answer, response, closing, userJustActed), response.url);
    }
    const own = seen.send;
    const awaiting = own ?? this.#awaiting(seen);
    if (own ? own.state !== "waiting" : !awaiting && !this.#mayBeSend(seen)) return;
    if (own && closing === "too-large") return book.unreadable(own, TOO_LARGE);

    const refusal = refusalOf(response, closing);
    const answer = refusal ? undefined : await this.#extract(response);
    if (answer && !awaiting) this.#parts.infer(seen);
    const send = awaiting ?? seen.send;
    if (!send || (!own && !answer)) return;
    if (answer) this.#answerPaths.add(seen.path);

    const ending = refusal ?? endingOf(answer, response, closing, userJustActed);
    // Unless the script vouched for the request, this may be a title, while the answer is still streaming.
    const certain = own?.recognised || hasBlock(answer) || (seen.streaming && !this.#parts.isStreaming(send));
    if (ending && certain) return book.answered(send, answer, ending);
    if (ending) this.#lapse = () => book.answered(send, answer, ending);
    this.#wait(send, this.#channels.size > 0 ? SILENCE_MS : FOLLOW_UP_MS);
  }

  #awaiting(seen: SeenRequest): PendingSend | null {
    const { book, conversations } = this.#parts;
    const send = book.latest;
    if (send?.state !== "waiting" || send.conversation !== conversations.current) return null;
    // While a known send's own response is open, anything else is a title or a suggestion.
    const ownIsOpen = send.recognised && this.#parts.isStreaming(send);
    return seen.at >= (send.gesture?.at ?? send.at) && !ownIsOpen ? send : null;
  }

  #mayBeSend({ at, gesture, afterClick, streaming, path, conversation }: SeenRequest): boolean {
    const { current, enteredAt } = this.#parts.conversations;
    if (conversation !== current) return false;
    // A click also brings such a response when it opens an old chat, or sends a message that gets a title.
    const unexplained = at > Math.max(enteredAt, this.#parts.book.latest?.at ?? 0);
    return (
      gesture?.claimed === false || (afterClick && unexplained && (streaming || this.#answerPaths.has(path)))
    );
  }

  /** `ending` is given when the channel at `url` has closed. */
  async #readChannels(ending: Ending | null, url?: string): Promise<void> {
    const { book } = this.#parts;
    const send = book.latest;
    for (const { last, frames } of this.#channels.values()) {
      if (!send || send.state === "closed" || (url !== undefined && last.url !== url)) continue;
      const isSocket = last.source === "websocket";
      const whole = { ...last, channelId: undefined, body: { text: frames.join(isSocket ? "\n" : "") } };
      // Some sockets send the whole answer so far in every frame.
      const answer =
        (await this.#extract(whole)) ??
        (isSocket ? await this.#extract({ ...last, channelId: undefined }) : undefined);
      if (!answer || answer.ending === "pending" || (!ending && readAnswerCode(answer.text).incomplete))
        continue;
      if (send.state === "lapsed" && !hasBlock(answer)) continue;
      book.answeredLate(
        send,
        answer,
        answer.ending ? { ending: answer.ending, detail: answer.detail } : (ending ?? FINISHED),
      );
    }
  }

  #wait(send: PendingSend, ms: number): void {
    this.#patience.wait(send, ms, this.#lapse ?? (() => this.#parts.book.unreadable(send, this.#lastError)));
  }

  /** The script sees traffic that is not the chat's, so an error counts only if no answer is found. */
  async #extract(response: WireResponse): Promise<Answer | undefined> {
    try {
      return (await this.#parts.reader.extract([response]))[0];
    } catch (error) {
      this.#lastError = noticeOf(error);
      return undefined;
    }
  }
}

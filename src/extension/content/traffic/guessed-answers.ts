import { type Ending, endingOf, hasEndMark, refusalOf } from "../../../core/adapter/evidence.ts";
import { MAX_RESPONSE_BYTES } from "../../../core/adapter/watch.ts";
import type { WireResponse } from "../../../core/adapter/wire.ts";
import { awaitingAnswerIn, mayBeSend } from "../../../core/attribution/attribution.ts";
import { isStreaming } from "../../../core/attribution/requests.ts";
import { type Notice, noticeOf } from "../../../core/i18n/notice.ts";
import type { ReadAnswer } from "../../messages/answers.ts";
import { type AnswerParts, type AnswerSource, type Closed, Patience, TOO_LARGE } from "./answer-source.ts";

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

function hasBlock(answer: ReadAnswer | undefined): boolean {
  return Boolean(answer?.reading?.blocks.length || answer?.reading?.cut);
}

/** For a script that names no traffic: any response that follows a send is shown to it. */
export class GuessedAnswers implements AnswerSource {
  readonly #parts: AnswerParts;
  readonly #patience: Patience;
  /** What each channel has carried since the latest send. */
  readonly #channels = new Map<string, Channel>();
  #quietTimer: ReturnType<typeof setTimeout> | undefined;
  #lapse: (() => void) | undefined;
  #lastError: Notice | undefined;

  constructor(parts: AnswerParts) {
    this.#parts = parts;
    this.#patience = new Patience(parts);
  }

  expect(sendId: string): void {
    this.#channels.clear();
    this.#lapse = undefined;
    this.#lastError = undefined;
    this.#wait(sendId, SILENCE_MS);
  }

  chunk(response: WireResponse): void {
    void this.#parts.queue(async () => {
      const send = this.#parts.book.latest;
      if (!send || send.stage === "closed") return;
      const id = response.channelId ?? "";
      const { frames, size } = this.#channels.get(id) ?? { frames: [] as string[], size: 0 };
      if (size > MAX_RESPONSE_BYTES) return this.#parts.book.unreadable(send.id, TOO_LARGE);
      frames.push(response.body.text);
      this.#channels.set(id, { last: response, frames, size: size + response.body.text.length });
      this.#wait(send.id, SILENCE_MS);
      clearTimeout(this.#quietTimer);
      this.#quietTimer = setTimeout(() => void this.#parts.queue(() => this.#readChannels(null)), QUIET_MS);
    });
  }

  async closed({ request, response, closing, userJustActed }: Closed): Promise<void> {
    const { book, observer } = this.#parts;
    if (response.method === "GET" || response.method === "WS") {
      const answer = { text: "", ending: null, detail: "", id: null };
      return this.#readChannels(endingOf(answer, response, closing, userJustActed), response.url);
    }
    const own = book.find(request.sendId);
    const awaiting = own ?? awaitingAnswerIn(observer.state, request);
    if (own ? own.stage !== "waiting" : !awaiting && !mayBeSend(observer.state, request)) return;
    if (own && closing === "too-large") return book.unreadable(own.id, TOO_LARGE);

    const refusal = refusalOf(response, closing);
    const answer = refusal ? undefined : await this.#extract(response);
    const send = awaiting ?? (answer && book.find(this.#parts.infer(request.id)));
    if (!send || (!own && !answer)) return;

    const ending = refusal ?? endingOf(answer, response, closing, userJustActed);
    // Unless the script vouched for the request, this may be a title, while the answer is still streaming.
    const alone = request.streaming && !isStreaming(observer.state.traffic, send, request);
    if (ending && (own?.recognised || hasBlock(answer) || alone))
      return book.answered(send.id, answer, ending);
    if (ending) this.#lapse = () => book.answered(send.id, answer, ending);
    this.#wait(send.id, this.#channels.size > 0 ? SILENCE_MS : FOLLOW_UP_MS);
  }

  /** `ending` is given when the channel at `url` has closed. */
  async #readChannels(ending: Ending | null, url?: string): Promise<void> {
    const { book } = this.#parts;
    for (const { last, frames } of this.#channels.values()) {
      const send = book.latest;
      if (!send || send.stage === "closed" || (url !== undefined && last.url !== url)) continue;
      const isSocket = last.source === "websocket";
      const whole = { ...last, channelId: undefined, body: { text: frames.join(isSocket ? "\n" : "") } };
      // Some sockets send the whole answer so far in every frame.
      const answer =
        (await this.#extract(whole)) ??
        (isSocket ? await this.#extract({ ...last, channelId: undefined }) : undefined);
      if (answer) book.progressed(send.id, answer);
      if (!answer || answer.ending === "pending" || (!ending && answer.reading?.cut)) continue;
      if (send.stage === "lapsed" && !hasBlock(answer)) continue;
      const stated = answer.ending && { ending: answer.ending, detail: answer.detail };
      // After its end mark, whatever else the channel brings is some other answer.
      const ended = hasEndMark(whole) ? { ...answer, ending: answer.ending ?? "finished" } : answer;
      await book.answeredOnChannel(send.id, ended, stated ?? ending ?? FINISHED);
    }
  }

  #wait(sendId: string, ms: number): void {
    this.#patience.wait(
      sendId,
      ms,
      this.#lapse ?? (() => this.#parts.book.unreadable(sendId, this.#lastError)),
    );
  }

  /** The script sees traffic that is not the chat's, so an error counts only if no answer is found. */
  async #extract(response: WireResponse): Promise<ReadAnswer | undefined> {
    try {
      return (await this.#parts.reader.extract([response]))[0];
    } catch (error) {
      this.#lastError = noticeOf(error);
      return undefined;
    }
  }
}

import type { WatchRule } from "../../../core/adapter/contract.ts";
import { endingOf, refusalOf } from "../../../core/adapter/evidence.ts";
import { compileWatch, type Watcher } from "../../../core/adapter/watch.ts";
import type { WireResponse } from "../../../core/adapter/wire.ts";
import { heirOf, joinsEarlierAnswer } from "../../../core/attribution/requests.ts";
import { noticeOf } from "../../../core/i18n/notice.ts";
import type { ReadAnswer } from "../../messages/answers.ts";
import { type AnswerParts, type AnswerSource, type Closed, Patience, TOO_LARGE } from "./answer-source.ts";

const SILENCE_MS = 30_000;

/** Chunks go to the sandbox in batches. Between turns they are mostly heartbeats, which need not wake it often. */
const BATCH_MS = 80;
const IDLE_BATCH_MS = 120_000;
const BATCH_CHARACTERS = 200_000;

/** For a script with `meta.watch`, which says where its answers come from. */
export class DeclaredAnswers implements AnswerSource {
  readonly #parts: AnswerParts;
  readonly #watcher: Watcher;
  readonly #answersElsewhere: boolean;
  readonly #patience: Patience;
  #batch: WireResponse[] = [];
  #batchSize = 0;
  #batchTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: AnswerParts, rules: WatchRule[]) {
    this.#parts = parts;
    this.#watcher = compileWatch(rules);
    this.#answersElsewhere = rules.some(({ role }) => role !== "send");
    this.#patience = new Patience(parts);
  }

  expect(sendId: string): void {
    this.#patience.wait(sendId, SILENCE_MS);
    this.flush();
  }

  chunk(response: WireResponse): void {
    this.#batch.push(response);
    this.#batchSize += (response.body.base64 ?? response.body.text).length;
    const idle = (this.#parts.book.latest?.stage ?? "closed") === "closed";
    if (this.#batchSize > BATCH_CHARACTERS) this.flush();
    else this.#batchTimer ??= setTimeout(() => this.flush(), idle ? IDLE_BATCH_MS : BATCH_MS);
  }

  flush(): void {
    const batch = this.#batch;
    clearTimeout(this.#batchTimer);
    this.#batchTimer = undefined;
    this.#batch = [];
    this.#batchSize = 0;
    if (batch.length > 0) void this.#parts.queue(() => this.#readChunks(batch));
  }

  async closed({ request, response, closing, userJustActed }: Closed): Promise<void> {
    const { book, observer } = this.#parts;
    const watched = this.#watcher(response.url, response.method);
    const own = book.find(request.sendId);
    const send = own ?? (watched?.answer ? book.latest : undefined);
    if (!send || send.stage === "closed") return;

    const refusal = refusalOf(response, closing);
    if (refusal) return book.answered(send.id, undefined, refusal);
    if (watched?.channel) return;
    if (closing === "too-large") return book.unreadable(send.id, TOO_LARGE);

    const [read] = await this.#extract([response], send.id);
    // A script sees only that the end mark is missing, and cannot tell a broken connection from Stop.
    const answer: ReadAnswer | undefined =
      closing === "broken" && read?.ending === "stopped" ? { ...read, ending: "pending" } : read;
    const stated = answer?.ending && answer.ending !== "pending";
    // A site that can resume a broken stream will ask for the rest.
    const resumable = this.#answersElsewhere && closing === "broken" && !stated;
    const ending = resumable ? null : endingOf(answer, response, closing, userJustActed);
    const notUnderstood =
      !answer && request.streaming && closing === "complete" && response.body.text.trim() !== "";
    const { traffic } = observer.state;
    const comesElsewhere = (this.#answersElsewhere && !notUnderstood) || joinsEarlierAnswer(traffic, send);

    if (answer) book.progressed(send.id, answer);
    if (ending && answer && !own) await book.answeredOnChannel(send.id, answer, ending);
    else if (ending)
      book.answered(ending.ending === "finished" ? heirOf(traffic, send).id : send.id, answer, ending);
    else if (comesElsewhere) this.#patience.wait(send.id, SILENCE_MS);
    else if (answer) book.answered(send.id, answer, { ending: "failed", detail: "" });
    else book.unreadable(send.id);
  }

  async #readChunks(batch: WireResponse[]): Promise<void> {
    const { book } = this.#parts;
    const sendId = book.latest?.id ?? "";
    for (const answer of await this.#extract(batch, sendId)) {
      if (answer.ending === "pending") {
        book.progressed(sendId, answer);
        this.#patience.wait(sendId, SILENCE_MS);
      } else {
        await book.answeredOnChannel(sendId, answer, {
          ending: answer.ending ?? "finished",
          detail: answer.detail,
        });
      }
    }
  }

  #extract(responses: WireResponse[], sendId: string): Promise<ReadAnswer[]> {
    return this.#parts.reader.extract(responses).catch((error: unknown) => {
      // With a chunk lost, whatever the channel yields for this send could be a wrong block.
      this.#parts.book.unreadable(sendId, noticeOf(error), true);
      return [];
    });
  }
}

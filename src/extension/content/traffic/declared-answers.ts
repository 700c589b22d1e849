import type { WatchRule } from "../../../core/adapter/contract.ts";
import { endingOf, refusalOf } from "../../../core/adapter/evidence.ts";
import type { Closing } from "../../../core/adapter/monitored.ts";
import { compileWatch, type Watcher } from "../../../core/adapter/watch.ts";
import type { Answer, WireResponse } from "../../../core/adapter/wire.ts";
import { noticeOf } from "../../../core/i18n/notice.ts";
import { type AnswerParts, type AnswerSource, Patience, TOO_LARGE } from "./answer-source.ts";
import type { SeenRequest } from "./requests.ts";
import type { PendingSend } from "./send-book.ts";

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

  expect(send: PendingSend): void {
    this.#patience.wait(send, SILENCE_MS);
    this.flush();
  }

  chunk(response: WireResponse): void {
    this.#batch.push(response);
    this.#batchSize += (response.body.base64 ?? response.body.text).length;
    const idle = (this.#parts.book.latest?.state ?? "closed") === "closed";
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

  async closed(seen: SeenRequest, response: WireResponse, closing: Closing): Promise<void> {
    const { book, interactions } = this.#parts;
    const watched = this.#watcher(response.url, response.method);
    const send = seen.send ?? (watched?.answer ? book.latest : null);
    if (!send || send.state === "closed") return;

    const refusal = refusalOf(response, closing);
    if (refusal) return book.answered(send, undefined, refusal);
    if (watched?.channel) return;
    if (closing === "too-large") return book.unreadable(send, TOO_LARGE);

    const userJustActed = interactions.justActedAfter(send.at);
    const [read] = await this.#extract([response], send);
    // A script sees only that the end mark is missing, and cannot tell a broken connection from Stop.
    const answer: Answer | undefined =
      closing === "broken" && read?.ending === "stopped" ? { ...read, ending: "pending" } : read;
    const stated = answer?.ending && answer.ending !== "pending";
    // A site that can resume a broken stream will ask for the rest.
    const resumable = this.#answersElsewhere && closing === "broken" && !stated;
    const ending = resumable ? null : endingOf(answer, response, closing, userJustActed);
    const notUnderstood =
      !answer && seen.streaming && closing === "complete" && response.body.text.trim() !== "";

    if (ending && answer) book.answeredLate(send, answer, ending);
    else if (ending) book.answered(send, undefined, ending);
    else if (this.#answersElsewhere && !notUnderstood) this.#patience.wait(send, SILENCE_MS);
    else if (answer) book.answered(send, answer, { ending: "failed", detail: "" });
    else book.unreadable(send);
  }

  async #readChunks(batch: WireResponse[]): Promise<void> {
    const send = this.#parts.book.latest;
    for (const answer of await this.#extract(batch, send)) {
      if (!send || send.state === "closed") return;
      if (answer.ending === "pending") this.#patience.wait(send, SILENCE_MS);
      else
        this.#parts.book.answeredLate(send, answer, {
          ending: answer.ending ?? "finished",
          detail: answer.detail,
        });
    }
  }

  #extract(responses: WireResponse[], send: PendingSend | null): Promise<Answer[]> {
    return this.#parts.reader.extract(responses).catch((error: unknown) => {
      if (send) this.#parts.book.unreadable(send, noticeOf(error));
      // With a chunk lost, whatever the channel yields for this send could be a wrong block.
      if (send) send.state = "closed";
      return [];
    });
  }
}

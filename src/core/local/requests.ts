import { NoticeError, notice } from "../i18n/notice.ts";
import {
  type CompanionMessage,
  type InputOf,
  type OutputOf,
  REQUESTS,
  type RequestName,
} from "./protocol.ts";

type Reply = Extract<CompanionMessage, { id: number }>;

/** Pairs the requests on one line to the companion with their answers. */
export class Requests {
  readonly #send: (message: object) => void;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #count = 0;
  #closed = false;

  constructor(send: (message: object) => void) {
    this.#send = send;
  }

  /** Rejects with a NoticeError. */
  async ask<Name extends RequestName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
    if (this.#closed) throw new NoticeError(notice("panelLocalCutOff"));
    const id = ++this.#count;
    const reply = await new Promise<Reply>((resolve) => {
      this.#waiting.set(id, resolve);
      this.#send({ id, name, input });
    });
    if (reply.type === "refusal") throw new NoticeError(reply.cause);
    const output = REQUESTS[name].output.safeParse(reply.output);
    if (!output.success) throw new NoticeError(notice("panelLocalMismatch"));
    return output.data as OutputOf<Name>;
  }

  settle(reply: Reply): void {
    this.#waiting.get(reply.id)?.(reply);
    this.#waiting.delete(reply.id);
  }

  close(): void {
    this.#closed = true;
    for (const id of this.#waiting.keys())
      this.settle({ type: "refusal", id, cause: notice("panelLocalCutOff") });
  }
}

import type { Answer, ResponseOutput } from "../../core/adapter/wire.ts";
import type { AnswerReading } from "../../core/protocol/answer/reading.ts";

/** The background reads what an answer asks for, as if it had finished. One that is still pending is not read. */
export interface ReadAnswer extends Answer {
  reading?: AnswerReading;
}

export interface ReadResponses extends ResponseOutput {
  answers: ReadAnswer[];
}

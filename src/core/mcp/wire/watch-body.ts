import { createParser } from "eventsource-parser";
import { notice } from "../../i18n/notice.ts";
import { ServerFailure } from "../failure.ts";

const MAX_MESSAGE_MEGABYTES = 16;

export function isEventStream(response: Response): boolean {
  return /^text\/event-stream/i.test(response.headers.get("content-type") ?? "");
}

interface BodyWatcher {
  /** The data of each event, before the SDK sees it. */
  event(data: string): void;
  tooLarge(failure: ServerFailure): void;
}

/** Passes a response through, and breaks it off before one message can fill the memory. */
export function watchBody(response: Response, on: BodyWatcher): Response {
  // Browsers give these statuses an empty body, yet refuse to build a Response that has one.
  if (!response.body || response.status === 204 || response.status === 205) return response;
  let messageBytes = 0;
  const decoder = new TextDecoder();
  const onComment = (comment: string): void => {
    messageBytes -= comment.length;
  };
  const onEvent = ({ data }: { data: string }): void => {
    messageBytes = 0;
    on.event(data);
  };
  const events = isEventStream(response) ? createParser({ onEvent, onComment }) : undefined;
  const watched = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      messageBytes += chunk.length;
      if (messageBytes > MAX_MESSAGE_MEGABYTES * 1024 * 1024) {
        const cause = notice("serverResultTooLarge", MAX_MESSAGE_MEGABYTES);
        const failure = new ServerFailure(cause, { kind: "limit" });
        on.tooLarge(failure);
        throw failure;
      }
      events?.feed(decoder.decode(chunk, { stream: true }));
      controller.enqueue(chunk);
    },
  });
  return new Response(response.body.pipeThrough(watched), response);
}

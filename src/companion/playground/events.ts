import { EventSourceParserStream } from "eventsource-parser/stream";

/** The data of each server-sent event in a response, as it arrives. */
export async function* readEvents({ body }: Response): AsyncGenerator<string> {
  if (!body) return;
  const events = body.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream());
  for await (const { data } of events) yield data;
}

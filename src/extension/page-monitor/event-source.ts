import type { Link } from "./link.ts";
import { Witness } from "./witness.ts";
import { wrapConstructor, wrapMethod } from "./wrap.ts";

const nativeListen = EventTarget.prototype.addEventListener;

/** The browser has parsed the stream already, so each event is written out again as it was sent. */
function asSse({ type, data }: MessageEvent<string>): string {
  const name = type === "message" ? "" : `event: ${type}\n`;
  return `${name}data: ${data.replaceAll("\n", "\ndata: ")}\n\n`;
}

interface Tap {
  follow(eventName: string): void;
  closedByPage(): void;
}

function tap(link: Link, source: EventSource): Tap {
  let witness: Witness | undefined;

  function current(): Witness | undefined {
    const interest = witness && !witness.lapsed ? null : link.interestIn(source.url, "GET");
    if (!interest) return witness;
    witness = new Witness(link, { source: "eventsource", url: source.url, method: "GET" }, interest);
    // The message may be in the URL, which can be seen but not changed.
    if (interest.send || interest.guessed) witness.offer("", [], false);
    witness.open(200, [["content-type", "text/event-stream"]]);
    return witness;
  }

  function copy(event: Event): void {
    if (event instanceof MessageEvent) current()?.push(asSse(event));
    // The end of the stream and a break in it both arrive as `error`.
    else if (event.type === "error") {
      witness?.close("complete");
      witness = undefined;
    }
  }

  // Adding the same listener again does nothing, and ours is always ahead of the page's.
  const follow = (eventName: string): void => nativeListen.call(source, eventName, copy);
  follow("message");
  follow("error");
  current();
  return { follow, closedByPage: () => witness?.abandon() };
}

export function monitorEventSource(link: Link): void {
  const { prototype } = EventSource;
  const taps = new WeakMap<EventSource, Tap>();

  // A named event reaches only those who ask for it by name, so we ask for each that the page does.
  Object.defineProperty(prototype, "addEventListener", {
    value: nativeListen,
    writable: true,
    configurable: true,
  });
  wrapMethod<EventSource, [name: string, ...rest: unknown[]]>(
    prototype,
    "addEventListener",
    (source, args, listen) => {
      taps.get(source)?.follow(String(args[0]));
      listen(...args);
    },
  );
  wrapMethod<EventSource, []>(prototype, "close", (source, _, close) => {
    taps.get(source)?.closedByPage();
    close();
  });
  wrapConstructor("EventSource", (source) => taps.set(source, tap(link, source)));
}

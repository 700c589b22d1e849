import { compileWatch, type Watched, type Watcher } from "../../core/adapter/watch.ts";
import type { Rewrite, WireRequest } from "../../core/adapter/wire.ts";
import { hearRuntime, tellRuntime } from "../messages/monitor-line.ts";

/** The runtime gives up sooner. This is for when it is gone. */
const HOLD_MS = 5000;
const CONFIGURATION_MS = 5000;

export interface Interest extends Watched {
  /** The script named no traffic, so only text is of interest. */
  guessed: boolean;
  /** Only a recording wants it. */
  unwatched?: boolean;
}

/** For a script that names no traffic: any request with a body may be a send, and any stream an answer. */
function guess(_url: string, method: string): Watched | null {
  if (method === "HEAD" || method === "OPTIONS") return null;
  return {
    send: method !== "GET",
    answer: false,
    channel: method === "GET" || method === "WS",
    bytes: false,
  };
}

/** The monitor's side of the line to the content runtime. */
export class Link {
  /** Null once the runtime has said what to watch. Until then, streams that may be channels wait on it. */
  starting: Promise<void> | null;
  recording = false;
  #watcher: Watcher | null = null;
  #lastId = 0;
  readonly #held = new Map<string, (rewrite: Rewrite | null) => void>();

  constructor() {
    let started = (): void => undefined;
    this.starting = new Promise((resolve) => {
      started = (): void => {
        this.starting = null;
        resolve();
      };
    });
    setTimeout(started, CONFIGURATION_MS);
    hearRuntime((message) => {
      if (message.type === "release") this.#held.get(message.id)?.(message.rewrite);
      else if (message.type === "record") this.recording = message.recording;
      else if (message.type === "configure") {
        const watcher = message.watch ? compileWatch(message.watch) : guess;
        this.#watcher = message.active ? watcher : null;
        started();
      }
    });
  }

  newId(): string {
    return String(++this.#lastId);
  }

  interestIn(url: string, method: string): Interest | null {
    const watched = this.#watcher?.(url, method);
    if (watched) return { ...watched, guessed: this.#watcher === guess };
    if (!this.recording) return null;
    return {
      send: method !== "GET",
      answer: false,
      channel: true,
      bytes: true,
      guessed: false,
      unwatched: true,
    };
  }

  /** Null when the request may leave at once, as it is. */
  report(id: string, request: WireRequest, rewritable: boolean): Promise<Rewrite | null> | null {
    if (!tellRuntime("from-monitor", { type: "request", id, request, rewritable }) || !rewritable)
      return null;
    return new Promise((resolve) => {
      const timer = setTimeout(() => release(null), HOLD_MS);
      const release = (rewrite: Rewrite | null): void => {
        clearTimeout(timer);
        this.#held.delete(id);
        resolve(rewrite);
      };
      this.#held.set(id, release);
    });
  }
}

/** Null for what the browser itself will refuse, with its own error. */
export function absoluteUrl(url: unknown): string | null {
  try {
    return new URL(String(url), document.baseURI).href;
  } catch {
    return null;
  }
}

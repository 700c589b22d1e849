import { bytesOf, type Payload, payloadOf } from "./bodies.ts";
import { absoluteUrl, type Link } from "./link.ts";
import { copyResponse } from "./response-copy.ts";
import { type Change, isWorthReading, type Target, Witness } from "./witness.ts";
import { attempt } from "./wrap.ts";

type FetchArguments = [input: RequestInfo | URL, init?: RequestInit | null];

interface Prepared {
  witness: Witness;
  signal: AbortSignal | null | undefined;
  request?: Request;
  verdict?: Promise<Change | null> | null;
}

/** A Request does not tell whether its body is a stream that the page is still writing. */
const REQUEST_BODY_MS = 1000;

const MAY_BE_CHANNEL = /event-stream|ndjson|connect\+|grpc|proto|text\/plain/i;

function payloadOfRequest(request: Request): Promise<Payload> {
  const tooSlow = new Promise<never>((_, reject) => setTimeout(reject, REQUEST_BODY_MS));
  return Promise.race([bytesOf(request.clone()), tooSlow]);
}

function changed(request: Request, { body, url, headers: added = {} }: Change): Request {
  const headers = new Headers(request.headers);
  for (const [name, value] of Object.entries(added)) headers.set(name, value);
  const { method, mode, credentials, cache, redirect, referrer, referrerPolicy, keepalive, signal } = request;
  const init = { method, mode, credentials, cache, redirect, referrer, referrerPolicy, keepalive, signal };
  return new Request(url ?? request.url, { ...init, headers, body });
}

export function monitorFetch(link: Link): void {
  const nativeFetch = window.fetch;
  const send = (...args: FetchArguments): Promise<Response> => Reflect.apply(nativeFetch, window, args);

  /** A channel can open with the page, before the runtime has said what to watch. */
  async function whileStarting(
    starting: Promise<void>,
    target: Target,
    args: FetchArguments,
  ): Promise<Response> {
    const response = await send(...args);
    // A long poll has any type, and answers when the runtime has long been there.
    if (link.starting && !MAY_BE_CHANNEL.test(response.headers.get("content-type") ?? "")) return response;
    const witness = starting.then(() => {
      const interest = link.interestIn(target.url, target.method);
      return interest?.channel ? new Witness(link, target, interest) : null;
    });
    attempt(() => copyResponse(response, witness, args[1]?.signal));
    return response;
  }

  /** Undefined for a request of no interest. It must not send anything itself. */
  function prepare(target: Target, args: FetchArguments): Prepared | undefined {
    const [input, init] = args;
    const given = input instanceof Request ? input : undefined;
    const interest = link.interestIn(target.url, target.method);
    const contentType = interest?.send
      ? new Headers(init?.headers ?? given?.headers).get("content-type")
      : null;
    const ownBody = init?.body ?? (given && target.method !== "GET" ? given : null);
    if (!interest || !isWorthReading(interest, ownBody, contentType)) return undefined;

    const witness = new Witness(link, target, interest);
    const signal = init?.signal ?? given?.signal;
    if (!interest.send) return { witness, signal };
    // This fixes the request as it is now, and uses up a Request's body, just as fetch would.
    const request = new Request(input, init ?? undefined);
    const payload =
      attempt(() => (ownBody === given ? payloadOfRequest(request) : payloadOf(ownBody))) ?? null;
    return {
      witness,
      signal,
      request,
      verdict: witness.offer(payload, request.headers, target.method !== "GET"),
    };
  }

  async function watched(target: Target, args: FetchArguments): Promise<Response> {
    const prepared = attempt(() => prepare(target, args));
    if (!prepared) return send(...args);
    const { witness, signal, request, verdict } = prepared;
    const change = verdict && (await verdict);
    const outgoing = (request && change && attempt(() => changed(request, change))) ?? request;
    try {
      const response = await (outgoing ? send(outgoing) : send(...args));
      attempt(() => copyResponse(response, witness, signal));
      return response;
    } catch (error) {
      witness.close(signal?.aborted ? "cut" : "broken");
      throw error;
    }
  }

  function follow(args: FetchArguments): Promise<Response> | undefined {
    const [input, init] = args;
    const url = input instanceof Request ? input.url : absoluteUrl(input);
    const method = String(init?.method ?? (input instanceof Request ? input.method : "GET")).toUpperCase();
    if (url === null || args.length < 1) return undefined;
    const target: Target = { source: "fetch", url, method };
    if (!link.starting) return link.interestIn(url, method) ? watched(target, args) : undefined;
    // A message sent this early is worth a moment's wait; the page's own start-up traffic is not.
    const mayBeSend = method !== "GET" && navigator.userActivation.hasBeenActive;
    return mayBeSend
      ? link.starting.then(() => watched(target, args))
      : whileStarting(link.starting, target, args);
  }

  window.fetch = new Proxy(nativeFetch, {
    apply: (_, self, args: FetchArguments) =>
      attempt(() => follow(args)) ?? Reflect.apply(nativeFetch, self, args),
  });
}

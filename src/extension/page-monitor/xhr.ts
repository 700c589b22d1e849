import { payloadOf } from "./bodies.ts";
import { absoluteUrl, type Link } from "./link.ts";
import { type Change, isWorthReading, type Target, Witness } from "./witness.ts";
import { attempt, wrapMethod } from "./wrap.ts";
import { copyXhrResponse } from "./xhr-response.ts";

type OpenArguments = [method: string, url: string | URL, ...rest: unknown[]];
type Body = Document | XMLHttpRequestBodyInit | null;

interface Opened {
  target: Target;
  asynchronous: boolean;
  headers: Headers;
  /** The only way to change a URL or a header once it is set. */
  reopen(url: string): void;
  /** Set while the request is held: sends it as it is. */
  sendNow?(): void;
  letGo?(): void;
}

/** What the browser would have set for the page's own body, which a rewritten one no longer tells it. */
function impliedContentType(body: Body | undefined): string {
  if (body instanceof URLSearchParams) return "application/x-www-form-urlencoded;charset=UTF-8";
  if (body instanceof Blob) return body.type;
  return typeof body === "string" ? "text/plain;charset=UTF-8" : "";
}

function applyChange(xhr: XMLHttpRequest, opened: Opened, change: Change, implied: string): void {
  const { target, headers } = opened;
  const added = Object.entries(change.headers ?? {}).filter(([name, value]) => headers.get(name) !== value);
  if (added.length > 0 || (change.url ?? target.url) !== target.url) {
    const all = new Headers(headers);
    for (const [name, value] of added) all.set(name, value);
    opened.reopen(change.url ?? target.url);
    for (const [name, value] of all) xhr.setRequestHeader(name, value);
  }
  if (implied && !headers.has("content-type")) xhr.setRequestHeader("content-type", implied);
}

export function monitorXhr(link: Link): void {
  const { prototype } = XMLHttpRequest;
  const requests = new WeakMap<XMLHttpRequest, Opened>();

  wrapMethod<XMLHttpRequest, OpenArguments>(prototype, "open", (xhr, args, open) => {
    requests.get(xhr)?.letGo?.();
    requests.delete(xhr);
    open(...args);
    const [method, url, ...rest] = args;
    requests.set(xhr, {
      target: { source: "xhr", url: absoluteUrl(url) ?? "", method: String(method).toUpperCase() },
      asynchronous: rest.length === 0 || Boolean(rest[0]),
      headers: new Headers(),
      reopen: (next) => open(method, next, ...rest),
    });
  });

  wrapMethod<XMLHttpRequest, [string, string]>(prototype, "setRequestHeader", (xhr, args, set) => {
    set(...args);
    requests.get(xhr)?.headers.append(...args);
  });

  wrapMethod<XMLHttpRequest, []>(prototype, "abort", (xhr, _, abort) => {
    const opened = requests.get(xhr);
    // The page expects the events of an aborted request, which only one that was sent gives.
    opened?.sendNow?.();
    opened?.letGo?.();
    abort();
  });

  wrapMethod<XMLHttpRequest, [body?: Body]>(prototype, "send", (xhr, args, send) => {
    const opened = requests.get(xhr);
    if (opened?.sendNow) throw new DOMException("The object's state must be OPENED.", "InvalidStateError");
    if (!opened || opened.letGo) return send(...args);
    const { target, headers } = opened;
    const [body] = args;

    if (link.starting) {
      void link.starting.then(() => {
        const late = link.interestIn(target.url, target.method);
        if (!late?.channel || requests.get(xhr) !== opened || xhr.readyState === XMLHttpRequest.DONE) return;
        opened.letGo = copyXhrResponse(xhr, new Witness(link, target, late));
      });
    }
    const interest = link.interestIn(target.url, target.method);
    if (!interest || !isWorthReading(interest, body, headers.get("content-type"))) return send(...args);

    const witness = new Witness(link, target, interest);
    const canWait = opened.asynchronous && target.method !== "GET";
    const payload = payloadOf(body);
    const verdict = interest.send ? witness.offer(payload, headers, canWait) : null;
    opened.letGo = copyXhrResponse(xhr, witness);
    if (!verdict) return send(...args);

    const release = (change: Change | null): void => {
      if (!opened.sendNow || requests.get(xhr) !== opened) return;
      opened.sendNow = undefined;
      if (change) attempt(() => applyChange(xhr, opened, change, impliedContentType(body)));
      send(change?.body ?? (payload instanceof Uint8Array ? payload : body));
    };
    opened.sendNow = () => release(null);
    void verdict.then(release);
  });
}

import { bytesOf } from "./bodies.ts";
import type { Witness } from "./witness.ts";

function responseHeaders(xhr: XMLHttpRequest): [string, string][] {
  const lines = xhr.getAllResponseHeaders().split("\r\n").filter(Boolean);
  return lines.map((line) => [line.slice(0, line.indexOf(":")), line.slice(line.indexOf(":") + 1).trim()]);
}

/**
 * Copies one response. The returned function must be called before the page aborts or reopens the request,
 * which wipes the text, often from a listener that runs ahead of ours.
 */
export function copyXhrResponse(xhr: XMLHttpRequest, witness: Witness): () => void {
  const listening = new AbortController();
  let opened = false;
  let taken = 0;

  function take(): void {
    if (xhr.readyState < XMLHttpRequest.HEADERS_RECEIVED || xhr.status === 0) return;
    if (!opened && !witness.open(xhr.status, responseHeaders(xhr))) listening.abort();
    opened = true;
    if (xhr.responseType !== "" && xhr.responseType !== "text") return;
    const text = xhr.responseText;
    if (text.length > taken && !witness.push(text.slice(taken))) listening.abort();
    taken = text.length;
  }

  async function finish(): Promise<void> {
    listening.abort();
    take();
    if (xhr.status === 0) return witness.close("broken");
    const { response, responseType } = xhr;
    if (responseType === "json") witness.push(JSON.stringify(response));
    else if (response instanceof ArrayBuffer) witness.push(new Uint8Array(response));
    else if (response instanceof Blob) witness.push(await bytesOf(response));
    witness.close("complete");
  }

  const { signal } = listening;
  xhr.addEventListener(
    "readystatechange",
    () => {
      if (xhr.readyState === XMLHttpRequest.DONE) void finish();
      else take();
    },
    { signal },
  );
  // A channel may have brought its history already. Left for the next chunk, that would seem to follow a send.
  take();

  return (): void => {
    if (signal.aborted) return;
    if (xhr.readyState === XMLHttpRequest.DONE) return void finish();
    listening.abort();
    take();
    witness.abandon();
  };
}

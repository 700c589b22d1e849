// For the scripts that go into pages, where a library's weight counts and the browser has `atob`.

/** A call takes only so many arguments. */
const SLICE = 8192;

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let start = 0; start < bytes.length; start += SLICE)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + SLICE));
  return btoa(binary);
}

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

import { publicHeaders } from "../credentials.ts";
import { type Body, bodyOf, bytesOf } from "./bodies.ts";
import { isSecret, looksRandom, SECRET_NAME, SHAPED_SECRET, UUID } from "./secret-names.ts";

/** A shorter value is masked where it is named, but not looked for elsewhere, where it may be a mere word. */
const SEARCHED_LENGTH = 8;
const BYTES_AT_ONCE = 8192;
/** Still a UUID, for the rules that expect one. */
const UUID_MASK = "00000000-0000-4000-8000-";

/** A field of JSON, which may itself be a string in JSON, or the value of a form's field. */
const JSON_FIELD = new RegExp(
  String.raw`((\\{0,7}"|(?:%5C){0,7}%22)(${SECRET_NAME})\2(?:\s*:\s*|%3A)\2)((?:(?!\2)(?:\\.|[^"\\\n])){1,16000})`,
  "gi",
);
const PARAMETER = new RegExp(String.raw`((?:^|[?&#;]|; |\\u0026)(${SECRET_NAME})=)([^&#;\s"'<>\\)]+)`, "gi");
const HARMLESS_HEADER = /^(?:accept|content-|connect-|grpc-|cache-control|transfer-encoding|date$|vary$)/;

/**
 * Masks secrets. A mask is as long as its secret, so that length-prefixed frames stay valid, and the same
 * secret always gets the same one, so that ids still match. It learns as it goes: only a second pass over
 * the same data finds a secret in a place that came before the one that named it.
 */
export class Scrubber {
  readonly #masks = new Map<string, string>();
  readonly #prose: string;

  /** `prose` is the text on the page. Some sites call each piece of an answer a `token`. */
  constructor(prose: string) {
    this.#prose = prose;
  }

  /** Takes note of a cookie or a stored value. */
  learn(name: string, value: string): void {
    if (isSecret(name, value) || looksRandom(value)) this.#mask(value);
    else this.text(value);
  }

  text(text: string): string {
    const named = text
      .replace(
        JSON_FIELD,
        (_, lead: string, _quote, name: string, value: string) => lead + this.field(name, value),
      )
      .replace(PARAMETER, (_, lead: string, name: string, value: string) => lead + this.field(name, value))
      .replace(SHAPED_SECRET, (value) => this.#mask(value));
    const known = [...this.#masks].filter(([secret]) => secret.length >= SEARCHED_LENGTH);
    return known
      .sort(([a], [b]) => b.length - a.length)
      .reduce((rest, [secret, mask]) => rest.replaceAll(secret, mask), named);
  }

  field(name: string, value: string): string {
    const isProse = name === "token" && this.#prose.includes(value);
    return isSecret(name, value) && !isProse ? this.#mask(value) : value;
  }

  /** Signatures have names of each site's own, so in an address anything random-looking goes. */
  url(url: string): string {
    const masked = url.replace(/(?<=[?&#][^=&#]*=)[^&#]+|(?<=\/)\w{32,}(?=[/?#]|$)/g, (value) =>
      looksRandom(value) && !this.#prose.includes(decoded(value.replaceAll("+", " ")))
        ? this.#mask(value)
        : value,
    );
    // The UUID in a webhook's path is all that it takes to call it.
    for (const segment of masked.replace(/\?.*/s, "").split("/")) if (UUID.test(segment)) this.#mask(segment);
    return this.text(masked.replace(/(?<=^\w+:\/\/)[^/?#]*@/, ""));
  }

  /** Any header may be a site's own credential, so a long value is kept only where it is known to be harmless. */
  headers(headers: Record<string, string>): Record<string, string> {
    const kept = Object.entries(publicHeaders(Object.entries(headers)));
    const isHarmless = (name: string, value: string): boolean =>
      HARMLESS_HEADER.test(name) || value.length < SEARCHED_LENGTH;
    return Object.fromEntries(
      kept.map(([name, value]) => [name, isHarmless(name, value) ? value : "x".repeat(SEARCHED_LENGTH)]),
    );
  }

  body(body: Body): Body {
    if (body.base64 === undefined) return { text: this.text(body.text ?? "") };
    // One character for each byte, so that the text inside binary frames is found and all else is kept.
    const bytes = bytesOf(body);
    let characters = "";
    for (let start = 0; start < bytes.length; start += BYTES_AT_ONCE)
      characters += String.fromCharCode(...bytes.subarray(start, start + BYTES_AT_ONCE));
    return bodyOf(Uint8Array.from(this.text(characters), (character) => character.charCodeAt(0)));
  }

  #mask(secret: string): string {
    if (/^x+\d*$/.test(secret) || secret.startsWith(UUID_MASK)) return secret;
    const known = this.#masks.get(secret);
    if (known) return known;
    const number = String(this.#masks.size + 1);
    const mask = UUID.test(secret)
      ? UUID_MASK + number.padStart(12, "0")
      : `x${number.padStart(secret.length - 1, "x")}`.slice(0, secret.length);
    this.#masks.set(secret, mask);
    if (secret.isWellFormed())
      for (const form of [decoded(secret), encodeURIComponent(decoded(secret))]) this.#mask(form);
    return mask;
  }
}

function decoded(value: string): string {
  try {
    return decodeURIComponent(value);
  } catch {
    return value;
  }
}

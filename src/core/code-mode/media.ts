import { describeMedia, mediaOf } from "./binary.ts";
import { LIMITS } from "./limits.ts";
import type { Media } from "./types.ts";

/** Shorter base64 does no harm, and might be found in ordinary text. */
const MIN_MASKED = 64;

/** The binary parts of a run's results, for the card. */
export class MediaShelf {
  readonly items: Media[] = [];
  #characters = 0;

  collect(parts: unknown[]): void {
    for (const media of parts.map(mediaOf)) {
      if (!media || this.items.some(({ data }) => data === media.data)) continue;
      const fits = this.#characters + media.data.length <= LIMITS.mediaCharacters;
      if (!fits || this.items.length >= LIMITS.mediaItems) continue;
      this.items.push(media);
      this.#characters += media.data.length;
    }
  }

  /** Catches base64 that the script turned into text by itself, as with JSON.stringify. */
  mask(text: string): string {
    return this.items
      .filter(({ data }) => data.length >= MIN_MASKED)
      .reduce((masked, media) => masked.replaceAll(media.data, () => describeMedia(media)), text);
  }
}

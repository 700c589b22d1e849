import { clip } from "../lib/clip.ts";
import { describeFile, filePlaceholder, mediaOf, typeAndSize } from "./binary.ts";
import { fileName, uniqueName } from "./file-names.ts";
import { LIMITS } from "./limits.ts";
import type { Attachment, Media } from "./types.ts";

/** Shorter base64 does no harm, and might be found in ordinary text. */
const MIN_MASKED = 64;
const FATES: Media["fate"][] = ["returned", "used", "dropped"];

function withinLimits<Item extends Attachment>(items: Item[]): Item[] {
  let [count, characters] = [0, 0];
  return items.filter(({ data }) => {
    const fits = count < LIMITS.mediaItems && characters + data.length <= LIMITS.mediaCharacters;
    if (fits) [count, characters] = [count + 1, characters + data.length];
    return fits;
  });
}

/** Some servers send a data URL, wrapped lines or the URL alphabet. */
function plainBase64(data: string): string | undefined {
  if (!/[^A-Za-z0-9+/=]/.test(data)) return data;
  const plain = data
    .replace(/^data:[^,]*,|\s+/g, "")
    .replaceAll("-", "+")
    .replaceAll("_", "/");
  return /[^A-Za-z0-9+/=]/.test(plain) ? undefined : plain;
}

/** The binary parts of a run: those that its calls brought, and those that it returned or logged. */
export class MediaShelf {
  #received: Media[] = [];
  readonly #shown = new Map<number, Attachment>();

  collect(parts: unknown[]): void {
    for (const media of parts.map(mediaOf)) {
      if (!media || this.#received.some(({ data }) => data === media.data)) continue;
      this.#received = withinLimits([...this.#received, { ...media, fate: "dropped" }]);
    }
  }

  /** Notes the files in a call's arguments or in `state`. */
  noteUse(json: string): void {
    for (const media of this.#received) if (json.includes(media.data)) media.fate = "used";
  }

  addShown({ index, name, mimeType, data }: Attachment & { index: number }): void {
    this.#shown.set(index, { name, mimeType, data: (this.#shown.get(index)?.data ?? "") + data });
  }

  /** Names each file where it stands in the text, also base64 that the script made text of by itself. */
  settle(output: string): { text: string; media: Media[] } {
    const shown = Array.from(this.#shown, ([index, file]) => ({ ...file, token: filePlaceholder(index) }));
    const received = this.#received.map((file) => ({ ...file, token: file.data }));
    const names = new Set<string>();
    const media = new Map<string, Media>();
    let text = output;
    for (const { token, ...file } of [...shown, ...received]) {
      const data = plainBase64(file.data);
      const stands = (token !== file.data || token.length >= MIN_MASKED) && text.includes(token);
      const mimeType = clip(file.mimeType, 100);
      if (data && !media.has(data)) {
        const fate = stands
          ? "returned"
          : (this.#received.find((one) => one.data === file.data)?.fate ?? "dropped");
        media.set(data, { name: uniqueName(fileName(file), names), mimeType, data, fate });
      }
      const known = media.get(data ?? "");
      if (stands)
        text = text.replaceAll(token, () =>
          known ? describeFile(known) : `[${mimeType}, not valid base64]`,
        );
    }
    const ranked = [...media.values()].sort((a, b) => FATES.indexOf(a.fate) - FATES.indexOf(b.fate));
    return { text, media: withinLimits(ranked) };
  }
}

export function droppedNote(media: Media[]): string | undefined {
  const dropped = media.filter(({ fate }) => fate === "dropped");
  const [first] = dropped;
  if (!first) return undefined;
  const kind = first.mimeType.startsWith("image/") ? "an image" : "a file";
  const more = dropped.length > 1 ? ` and ${dropped.length - 1} more` : "";
  return `The block got ${kind} (${typeAndSize(first)})${more}, but did not return it, so you cannot see it. To see it, return the call's whole result, not only its text.`;
}

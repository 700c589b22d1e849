import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { decodeFile } from "../../text-file.ts";

const HEAD_BYTES = 20_000;
const TAIL_BYTES = 40_000;

/** Programs on Windows print in its legacy encoding. Of a line that was drawn over, the last state is kept. */
function readable(bytes: Buffer): string {
  const text = stripVTControlCharacters(decodeFile(bytes)?.text ?? bytes.toString());
  return text
    .split("\n")
    .map((line) => line.split("\r").findLast(Boolean) ?? "")
    .join("\n");
}

/** Where a UTF-8 character starts, at or just before this place. */
function characterStart(bytes: Buffer, index: number): number {
  let start = index;
  while (start > index - 3 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start--;
  return start;
}

/** What a command printed since it was last asked: the start and the end, where errors and totals are. */
export class Output {
  #kept = Buffer.alloc(0);
  #cut?: { at: number; bytes: number };

  add(chunk: Buffer): void {
    const all = Buffer.concat([this.#kept, chunk]);
    if (all.length <= HEAD_BYTES + TAIL_BYTES) {
      this.#kept = all;
      return;
    }
    const at = this.#cut?.at ?? characterStart(all, HEAD_BYTES);
    const resume = Math.max(at, characterStart(all, all.length - TAIL_BYTES));
    this.#cut = { at, bytes: (this.#cut?.bytes ?? 0) + resume - at };
    this.#kept = Buffer.concat([all.subarray(0, at), all.subarray(resume)]);
  }

  lastLine(): string {
    const start = characterStart(this.#kept, Math.max(0, this.#kept.length - 1000));
    return readable(this.#kept.subarray(start)).trimEnd().split("\n").at(-1) ?? "";
  }

  /** While more is to come, half of a character is left for the next time. */
  take(isLast: boolean): string {
    const last = characterStart(this.#kept, this.#kept.length - 1);
    const end = isLast || isUtf8(this.#kept.subarray(last)) ? this.#kept.length : last;
    const [kept, cut] = [this.#kept.subarray(0, end), this.#cut];
    this.#kept = this.#kept.subarray(end);
    this.#cut = undefined;
    if (!cut) return readable(kept);
    const note = `[${cut.bytes} bytes of output left out. To see all, send it to a file and read that.]`;
    return [readable(kept.subarray(0, cut.at)), note, readable(kept.subarray(cut.at))].join("\n");
  }
}

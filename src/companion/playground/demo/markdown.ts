import { oneLine } from "../../../core/lib/clip.ts";
import { fenceFor } from "../../../core/protocol/lines.ts";
import { defuse } from "../../../core/protocol/write.ts";

/** A code block whose fence is longer than any run of backticks inside. */
export function fenced(text: string, language = ""): string {
  const fence = fenceFor(text);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Text from a file, made safe for a line of Markdown or a table's cell. */
export function plain(text: string): string {
  return defuse(oneLine(text)).replace(/[\\`*_[\]<>|~&]/g, "\\$&");
}

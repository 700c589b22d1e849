import { oneLine } from "../../../core/lib/clip.ts";
import { defuse } from "../../../core/protocol/write.ts";

/** A code block whose fence is longer than any run of backticks inside. */
export function fenced(text: string, language = ""): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Text from a file, made safe for a line of Markdown or a table's cell. */
export function plain(text: string): string {
  return defuse(oneLine(text)).replace(/[\\`*_[\]<>|~&]/g, "\\$&");
}

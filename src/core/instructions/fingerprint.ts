import { digest } from "ohash";
import type { Manifest } from "../mcp/types.ts";
import { perTool } from "./per-tool.ts";
import { toolSignature } from "./signature.ts";

const MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}";
const TIMESTAMP_PART = new RegExp(
  [
    String.raw`\d{4}[-/.年]\d\d?[-/.月]\d\d?[日T]?`,
    String.raw`\d\d?[/.]\d\d?[/.]\d{4}`,
    String.raw`\b(?:\d\d? ${MONTH}|${MONTH} \d\d?),?(?: \d{4})?`,
    String.raw`(?:[上下]午 ?)?\d\d?[:时]\d\d(?:[:分]\d\d)?(?:[.,]\d{1,9})?(?:\s?[AaPp][Mm])?(?:Z| ?[+-]\d\d:?\d\d)?`,
    String.raw`\b(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs)?|Fri|Sat(?:ur)?|Sun)(?:day)?\b|(?:星期|周)[一二三四五六日天]`,
    String.raw`\b[12]\d{9}(?:\d{3}|\.\d{1,9})?\b`,
  ].join("|"),
  "g",
);

const toolDigest = perTool((server, tool) =>
  digest(`${toolSignature(server, tool)}\n${tool.description.replace(TIMESTAMP_PART, "")}`),
);

/**
 * Changes when the model would have something new to learn. The order of tools does not count, and neither do
 * timestamps, since some servers put the current time into their descriptions.
 */
export function fingerprint(preamble: string, manifest: Manifest): string {
  const tools = manifest.flatMap((server) => server.tools.map((tool) => toolDigest(server, tool)));
  return digest(JSON.stringify([preamble, tools.sort()]));
}

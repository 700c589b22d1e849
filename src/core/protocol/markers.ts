export const BLOCK_KINDS = ["injection", "toolCall", "toolResult", "codeMode"] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

export interface MarkerPair {
  begin: string;
  end: string;
}
export type Protocol = Record<BlockKind, MarkerPair>;

function pair(name: string): MarkerPair {
  return { begin: `[CHAT_PLUS_${name}_BEGIN]`, end: `[CHAT_PLUS_${name}_END]` };
}

export const PROTOCOL: Protocol = {
  injection: pair("INJECTION"),
  toolCall: pair("TOOL_CALL"),
  toolResult: pair("TOOL_RESULT"),
  codeMode: pair("CODE_MODE"),
};

const KIND_BY_NAME: Record<string, BlockKind> = {
  INJECTION: "injection",
  TOOL_CALL: "toolCall",
  TOOL_RESULT: "toolResult",
  CODE_MODE: "codeMode",
};

// Models and Markdown editors escape underscores and brackets, so each may have a backslash before it.
// Only a model writes the markers of code, so only those may come in other brackets.
const MARKER =
  /\\?\[CHAT\\?_PLUS\\?_(INJECTION|TOOL\\?_CALL|TOOL\\?_RESULT|CODE\\?_MODE)\\?_(BEGIN|END)\\?\]|[【［<]CHAT\\?_PLUS\\?_CODE\\?_MODE\\?_(BEGIN|END)[】］>]/g;

/** The line that starts a text section. */
export function textMarker(name: string): string {
  return `[CHAT_PLUS_TEXT ${name}]`;
}

export interface Marker {
  kind: BlockKind;
  edge: "begin" | "end";
  start: number;
  end: number;
}

export function findMarkers(text: string): Marker[] {
  const markers: Marker[] = [];
  for (const match of text.matchAll(MARKER)) {
    const kind = KIND_BY_NAME[(match[1] ?? "CODE_MODE").replaceAll("\\", "")];
    if (!kind) continue;
    const edge = (match[2] ?? match[3]) === "BEGIN" ? "begin" : "end";
    markers.push({ kind, edge, start: match.index, end: match.index + match[0].length });
  }
  return markers;
}

/** A cheap test that lets text without markers skip all further work. */
export function mayHoldMarker(text: string): boolean {
  return text.includes("CHAT_PLUS") || text.includes("CHAT\\_PLUS");
}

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
const MARKER =
  /\\?\[CHAT\\?_PLUS\\?_(INJECTION|TOOL\\?_CALL|TOOL\\?_RESULT|CODE\\?_MODE)\\?_(BEGIN|END)\\?\]/g;

export interface Marker {
  kind: BlockKind;
  edge: "begin" | "end";
  start: number;
  end: number;
}

export function findMarkers(text: string): Marker[] {
  const markers: Marker[] = [];
  for (const match of text.matchAll(MARKER)) {
    const kind = KIND_BY_NAME[(match[1] ?? "").replaceAll("\\", "")];
    if (!kind) continue;
    const edge = match[2] === "BEGIN" ? "begin" : "end";
    markers.push({ kind, edge, start: match.index, end: match.index + match[0].length });
  }
  return markers;
}

/** A cheap test that lets text without markers skip all further work. */
export function mayHoldMarker(text: string): boolean {
  return text.includes("CHAT_PLUS") || text.includes("CHAT\\_PLUS");
}

import { findMarkers } from "../../protocol/markers.ts";
import type { BubbleOptions, BubblesResult } from "../contract.ts";
import { GuestElement, readNodeText } from "./dom.ts";
import { stripWrappedBlock } from "./protocol.ts";
import { normalizeSelectors, queryEach } from "./selectors.ts";

interface Candidate {
  node: GuestElement;
  role: "user" | "assistant";
  rawText: string;
  text: string;
  markers: number;
}

/** Of a bubble and its child, the child gets the card, unless it holds only some of the markers. */
function gives(way: Candidate, other: Candidate): boolean {
  if (way === other) return false;
  if (way.node === other.node) return way.role === "assistant";
  if (way.node.contains(other.node)) {
    return other.markers >= way.markers && !(way.role === "user" && other.role === "assistant");
  }
  if (!other.node.contains(way.node)) return false;
  // Sites often use one class for the Markdown of both roles.
  if (way.role !== other.role) return way.role === "assistant";
  return other.markers > way.markers;
}

export function decorateProtocolBubbles(options: BubbleOptions): BubblesResult {
  const { root, protocol } = options;
  const userSelectors = normalizeSelectors(options.userSelectors);
  const assistantSelectors = normalizeSelectors(options.assistantSelectors);

  function candidates(role: Candidate["role"], selectors: string[]): Candidate[] {
    const normalize = role === "user" ? options.normalizeUserText : options.normalizeAssistantText;
    return [...new Set(queryEach(root, selectors))].flatMap((node) => {
      if (!(node instanceof GuestElement)) return [];
      const rawText = readNodeText(node);
      const text = normalize ? String(normalize(rawText, node) ?? "") : rawText;
      const markers = findMarkers(text).length;
      return markers > 0 ? [{ node, role, rawText, text, markers }] : [];
    });
  }

  const all = [...candidates("user", userSelectors), ...candidates("assistant", assistantSelectors)];
  const chosen = all.filter((candidate) => !all.some((other) => gives(candidate, other)));
  for (const { node, role, rawText, text } of chosen) {
    const details = { node, rawText, documentRef: node.ownerDocument, protocol };
    if (role === "assistant") options.beforeRenderAssistantNode?.(details);
    else {
      const cleanedText = stripWrappedBlock(text, protocol.injection.begin, protocol.injection.end);
      options.beforeRenderUserNode?.({ ...details, cleanedText });
    }
  }
  const bubbles = chosen.map(({ node, role, rawText, text }) => ({
    nodeId: node.nodeId,
    role,
    normalized: text.trim() === rawText ? null : text,
  }));
  return { userSelectors, assistantSelectors, bubbles };
}

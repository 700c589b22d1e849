import type { Editor, Quirks } from "../tests/support/stand-in/types.ts";

/** Each kind of editor, and each way into it. Without `editor`, a bare `contenteditable`. */
export const FILLED_EDITORS: Record<string, { editor?: Editor; quirks?: Quirks }> = {
  textarea: { editor: "textarea" },
  input: { editor: "input" },
  contenteditable: {},
  ProseMirror: { editor: "prosemirror" },
  "ProseMirror-literal": { editor: "prosemirror", quirks: { literalAttribute: "data-literal" } },
  Quill: { editor: "quill" },
  Lexical: { editor: "lexical" },
  "Lexical-in-pieces": { editor: "lexical", quirks: { losesLineEnds: true } },
};

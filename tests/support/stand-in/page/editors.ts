import { registerPlainText } from "@lexical/plain-text";
import {
  $createParagraphNode,
  $getRoot,
  $getSelection,
  COMMAND_PRIORITY_HIGH,
  CONTROLLED_TEXT_INSERTION_COMMAND,
  createEditor,
} from "lexical";
import { baseKeymap } from "prosemirror-commands";
import { keymap } from "prosemirror-keymap";
import { type Node, Schema } from "prosemirror-model";
import { EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import Quill from "quill";
import { createElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import type { Editor, Quirks } from "../types.ts";

/** Mounts an editor on the slot and gives the way to empty it. Only the editor's own model is ever sent. */
type Mount = (slot: HTMLElement, changed: (text: string) => void, quirks: Quirks) => () => void;

const field: Mount = (slot, changed) => {
  const attributes = Object.fromEntries(
    [...slot.attributes].map(({ name, value }) => [name === "class" ? "className" : name, value]),
  );
  const holder = document.createElement("div");
  slot.replaceWith(holder);
  const root = createRoot(holder);
  function show(value: string) {
    const onChange = (event: { target: HTMLTextAreaElement }) => show(event.target.value);
    flushSync(() => root.render(createElement(slot.localName, { ...attributes, value, onChange })));
    changed(value);
  }
  show("");
  return () => show("");
};

const prosemirror: Mount = (mount, changed, { literalAttribute }) => {
  const schema = new Schema({
    nodes: {
      doc: { content: "paragraph+" },
      paragraph: { content: "inline*", parseDOM: [{ tag: "p" }], toDOM: () => ["p", 0] },
      text: { group: "inline" },
      lineBreak: { group: "inline", inline: true, parseDOM: [{ tag: "br" }], toDOM: () => ["br"] },
    },
    marks: literalAttribute
      ? {
          literal: {
            parseDOM: [{ tag: `span[${literalAttribute}]` }],
            toDOM: () => ["span", { [literalAttribute]: "" }, 0],
          },
        }
      : undefined,
  });
  const textOf = ({ text = "\n", marks }: Node) =>
    literalAttribute && marks.length === 0 ? text.replace(/[\\`*_[\]#<>]/g, "\\$&") : text;
  const view: EditorView = new EditorView(
    { mount },
    {
      state: EditorState.create({ schema, plugins: [keymap(baseKeymap)] }),
      dispatchTransaction(transaction) {
        view.updateState(view.state.apply(transaction));
        changed(view.state.doc.children.map(({ children }) => children.map(textOf).join("")).join("\n"));
      },
    },
  );
  return () => view.dispatch(view.state.tr.delete(0, view.state.doc.content.size));
};

const quill: Mount = (slot, changed) => {
  const editor = new Quill(slot, { formats: [] });
  editor.on("text-change", () => changed(editor.getText().slice(0, -1)));
  return () => editor.setText("");
};

const lexical: Mount = (slot, changed, { losesLineEnds }) => {
  const editor = createEditor({ onError: reportError });
  slot.contentEditable = "true";
  editor.setRootElement(slot);
  registerPlainText(editor);
  const insertFlat = (data: unknown) => {
    if (typeof data !== "string") return false;
    $getSelection()?.insertText(data.replaceAll("\n", ""));
    return true;
  };
  if (losesLineEnds)
    editor.registerCommand(CONTROLLED_TEXT_INSERTION_COMMAND, insertFlat, COMMAND_PRIORITY_HIGH);
  editor.registerTextContentListener(changed);
  const clear = () => editor.update(() => void $getRoot().clear().append($createParagraphNode()));
  clear();
  return clear;
};

export const EDITORS: Record<Editor, Mount> = { textarea: field, input: field, prosemirror, quill, lexical };

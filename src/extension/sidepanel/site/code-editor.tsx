import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";

const fromOutside = Annotation.define<true>();

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "12px" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters, .cm-panels, .cm-tooltip": {
    background: "var(--sunken)",
    color: "var(--muted)",
    borderColor: "var(--line)",
  },
  ".cm-activeLine": { background: "var(--hover)" },
  ".cm-button, .cm-textfield": {
    width: "auto",
    minHeight: "0",
    background: "var(--surface)",
    color: "var(--text)",
  },
});

// Tab is not bound, so that it still leaves the editor.
const EXTENSIONS = [
  theme,
  lineNumbers(),
  history(),
  indentOnInput(),
  bracketMatching(),
  highlightActiveLine(),
  highlightSpecialChars(),
  javascriptLanguage,
  syntaxHighlighting(classHighlighter),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap]),
];

interface CodeEditorProps {
  label: string;
  text: string;
  errorLine?: number;
  errorText?: string;
  onChange(text: string): void;
}

export default function CodeEditor({
  label,
  text,
  errorLine,
  errorText,
  onChange,
}: CodeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<EditorView | null>(null);
  const changed = useEffectEvent(onChange);
  const initialText = useEffectEvent(() => text);

  useEffect(() => {
    const created = new EditorView({
      doc: initialText(),
      parent: parent.current ?? undefined,
      extensions: [
        EXTENSIONS,
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (!docChanged || transactions.some((step) => step.annotation(fromOutside))) return;
          // A later render would write this text back over the keys typed meanwhile.
          flushSync(() => changed(state.doc.toString()));
        }),
      ],
    });
    setView(created);
    return () => created.destroy();
  }, [label]);

  // A replacement, such as an imported file, is an ordinary step that Undo takes back.
  useEffect(() => {
    if (!view || view.state.doc.eq(view.state.toText(text))) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      annotations: fromOutside.of(true),
    });
  }, [view, text]);

  useEffect(() => {
    if (!view) return;
    const { doc } = view.state;
    const line = errorLine && doc.line(Math.min(errorLine, doc.lines));
    const marks = line
      ? [{ from: line.from, to: line.to, severity: "error" as const, message: errorText ?? "" }]
      : [];
    view.dispatch(setDiagnostics(view.state, marks));
  }, [view, errorLine, errorText]);

  return <div className="editor" ref={parent} data-testid="script-editor" />;
}

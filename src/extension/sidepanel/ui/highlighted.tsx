import { typescriptLanguage } from "@codemirror/lang-javascript";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { memo, type ReactNode } from "react";

export default memo(function Highlighted({ code }: { code: string }): ReactNode {
  const parts: ReactNode[] = [];
  highlightCode(
    code,
    typescriptLanguage.parser.parse(code),
    classHighlighter,
    (text, classes) =>
      parts.push(
        <span key={parts.length} className={classes}>
          {text}
        </span>,
      ),
    () => parts.push("\n"),
  );
  return parts;
});

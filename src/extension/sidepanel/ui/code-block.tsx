import { Check, Copy } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useState } from "react";
import { useTranslate } from "../translate.ts";
import { IconButton } from "./button.tsx";

const Highlighted = lazy(() => import("./highlighted.tsx"));

const MOST_CHARACTERS_SHOWN = 200_000;

interface CodeBlockProps {
  label: string;
  text: string;
  testId?: string;
  /** Stands in for the text, as its highlighted form. */
  children?: ReactNode;
}

export function CodeBlock({ label, text, testId, children }: CodeBlockProps): ReactNode {
  const t = useTranslate();
  const [copied, setCopied] = useState(false);

  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(setCopied, 1500, false);
    return () => clearTimeout(timer);
  }, [copied]);

  const isCut = text.length > MOST_CHARACTERS_SHOWN;
  return (
    <figure className="code-block">
      <figcaption className="row">
        <span className="grow clip">{label}</span>
        <IconButton
          icon={copied ? Check : Copy}
          label={t(copied ? "panelCopied" : "panelCopy")}
          onClick={() => navigator.clipboard.writeText(text).then(() => setCopied(true))}
        />
      </figcaption>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <pre tabIndex={0} data-testid={testId}>
        {isCut ? text.slice(0, MOST_CHARACTERS_SHOWN) : (children ?? text)}
      </pre>
      {isCut && <p className="hint">{t("panelTextCut", MOST_CHARACTERS_SHOWN, text.length)}</p>}
    </figure>
  );
}

export function ScriptBlock(props: CodeBlockProps): ReactNode {
  return (
    <CodeBlock {...props}>
      <Suspense fallback={props.text}>
        <Highlighted code={props.text} />
      </Suspense>
    </CodeBlock>
  );
}

import { RotateCw } from "lucide-react";
import { memo, type ReactElement } from "react";
import Markdown from "react-markdown";
import remarkGfm from "remark-gfm";
import type { Ending, Message } from "../api.ts";

const PLUGINS = [remarkGfm];
const ENDINGS: Partial<Record<Ending, string>> = {
  stopped: "You stopped this answer.",
  "rate-limited": "Too many requests.",
  failed: "The answer failed.",
};

const Bubble = memo(function Bubble({ message }: { message: Message }): ReactElement {
  const { role, content, ending, detail } = message;
  const remark = ending && ENDINGS[ending];
  return (
    <article data-role={role} data-ending={ending}>
      <div className="message-text">
        {role === "user" ? content : <Markdown remarkPlugins={PLUGINS}>{content}</Markdown>}
      </div>
      {remark && (
        <p className={detail ? "problem" : "note"}>
          {remark} {detail}
        </p>
      )}
    </article>
  );
});

interface Props {
  messages: Message[];
  answering: boolean;
  onRegenerate(): void;
}

export function Thread({ messages, answering, onRegenerate }: Props): ReactElement {
  return (
    <div className="scroller">
      <div className="thread column" role="log" aria-busy={answering}>
        {messages.map((message) => (
          <Bubble key={message.id} message={message} />
        ))}
        <div className="actions">
          {answering && <span className="typing" />}
          {!answering && messages.length > 0 && (
            <button type="button" className="quiet regenerate" onClick={onRegenerate}>
              <RotateCw />
              Regenerate
            </button>
          )}
        </div>
      </div>
    </div>
  );
}

import { ArrowUp, Square } from "lucide-react";
import { type KeyboardEvent, type ReactElement, useLayoutEffect, useRef, useState } from "react";

interface Props {
  ready: boolean;
  answering: boolean;
  onSend(message: string): void;
  onStop(): void;
}

export function Composer({ ready, answering, onSend, onStop }: Props): ReactElement {
  const [draft, setDraft] = useState("");
  const field = useRef<HTMLTextAreaElement>(null);
  const canSend = ready && !answering && draft.trim() !== "";

  useLayoutEffect(() => field.current?.focus(), []);
  useLayoutEffect(() => {
    if (!field.current) return;
    field.current.style.height = "";
    if (draft) field.current.style.height = `${field.current.scrollHeight}px`;
  }, [draft]);

  const send = (): void => {
    if (!canSend) return;
    onSend(draft);
    setDraft("");
  };
  const sendOnEnter = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    send();
  };

  return (
    <div className="composer">
      <textarea
        id="composer"
        ref={field}
        rows={1}
        aria-label="Message"
        placeholder="Write a message"
        value={draft}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={sendOnEnter}
      />
      <button
        type="button"
        className="send"
        aria-label={answering ? "Stop" : "Send"}
        disabled={!answering && !canSend}
        onClick={answering ? onStop : send}
      >
        {answering ? <Square fill="currentColor" transform="scale(0.7)" /> : <ArrowUp />}
      </button>
    </div>
  );
}

import type { ReactElement } from "react";
import { SUGGESTIONS } from "../suggestions.ts";

export function Welcome({ onPick }: { onPick(message: string): void }): ReactElement {
  return (
    <section className="welcome column">
      <h1>What shall we try?</h1>
      <p>This is an ordinary chat page on your own computer. It has no tools of its own.</p>
      <div className="suggestions">
        {Object.values(SUGGESTIONS).map(({ message, hint }) => (
          <button key={message} type="button" onClick={() => onPick(message)}>
            {message}
            <small>{hint}</small>
          </button>
        ))}
      </div>
    </section>
  );
}

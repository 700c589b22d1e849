import { Plus, X } from "lucide-react";
import type { MouseEvent, ReactElement } from "react";
import type { Overview } from "../api.ts";

interface Props {
  conversations: Overview["conversations"];
  openId: string;
  onOpen(path: string): void;
  onRemove(id: string): void;
}

export function Sidebar({ conversations, openId, onOpen, onRemove }: Props): ReactElement {
  const follow = (event: MouseEvent<HTMLAnchorElement>): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    onOpen(event.currentTarget.pathname);
  };
  return (
    <nav aria-label="Conversations">
      <div className="brand">
        <img src="/icon.svg" alt="" />
        Playground
      </div>
      <a className="new-chat" href="/" onClick={follow}>
        <Plus />
        New chat
      </a>
      <ul>
        {conversations.map(({ id, title }) => (
          <li key={id}>
            <a
              href={`/c/${id}`}
              title={title}
              aria-current={id === openId ? "page" : undefined}
              onClick={follow}
            >
              {title}
            </a>
            <button
              type="button"
              className="quiet"
              aria-label={`Delete ${title}`}
              onClick={() => onRemove(id)}
            >
              <X />
            </button>
          </li>
        ))}
      </ul>
    </nav>
  );
}

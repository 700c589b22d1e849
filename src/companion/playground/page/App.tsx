import { Menu } from "lucide-react";
import { type ReactElement, useState, useSyncExternalStore } from "react";
import { Composer } from "./Composer.tsx";
import { Sidebar } from "./Sidebar.tsx";
import type { ChatStore } from "./store.ts";
import { Thread } from "./Thread.tsx";
import { Welcome } from "./Welcome.tsx";

export function App({ store }: { store: ChatStore }): ReactElement {
  const { overview, id, messages, answering, problem } = useSyncExternalStore(
    store.subscribe,
    () => store.state,
  );
  const [menuOpen, setMenuOpen] = useState(false);
  return (
    <div className="layout" data-menu-open={menuOpen}>
      <Sidebar
        conversations={overview?.conversations ?? []}
        openId={id}
        onOpen={(path) => {
          setMenuOpen(false);
          store.navigate(path);
        }}
        onRemove={(removed) => store.remove(removed)}
      />
      <main>
        <header>
          <button
            type="button"
            className="quiet menu"
            aria-label="Conversations"
            aria-expanded={menuOpen}
            onClick={() => setMenuOpen(!menuOpen)}
          >
            <Menu />
          </button>
          {overview && <span className="model">{overview.model.name}</span>}
        </header>
        {problem && (
          <p className="problem column" role="alert">
            {problem}
          </p>
        )}
        {messages?.length === 0 ? (
          <Welcome onPick={(message) => store.send(message)} />
        ) : (
          <Thread
            key={id}
            messages={messages ?? []}
            answering={answering}
            onRegenerate={() => store.regenerate()}
          />
        )}
        <footer className="column">
          <Composer
            ready={messages !== undefined}
            answering={answering}
            onSend={(message) => store.send(message)}
            onStop={() => store.stop()}
          />
          <p className="note">{overview?.model.note}</p>
        </footer>
      </main>
    </div>
  );
}

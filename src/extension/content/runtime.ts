import { browser } from "wxt/browser";
import { type Notice, notice } from "../../core/i18n/notice.ts";
import { tellMonitor } from "../messages/monitor-line.ts";
import type { TabOrder, TabReport, TabView } from "../messages/tab.ts";
import { Additions } from "./additions.ts";
import { ask, isOrphaned, tell } from "./background.ts";
import { Conversations } from "./conversations.ts";
import { HandOver } from "./hand-over.ts";
import { Interactions } from "./interactions.ts";
import { Loop } from "./loop.ts";
import { loadRecorder } from "./recorder/load.ts";
import type { Recorder } from "./recorder/recorder.ts";
import { SelfCheck } from "./self-check.ts";
import { type Session, startSession } from "./session.ts";
import { Cards } from "./ui/cards.ts";
import { Painter } from "./ui/painter.ts";
import { isBusy, phaseOf } from "./ui/phase.ts";
import { Pill } from "./ui/pill.ts";
import { useCatalogue } from "./ui/strings.ts";

/** Wires one page's parts together, and keeps them in step with the background's view of the tab. */
class Runtime {
  #view: TabView;
  #session: Session | null = null;
  #wasBusy = false;
  readonly #interactions: Interactions;
  readonly #conversations: Conversations;
  readonly #loop: Loop;
  readonly #additions: Additions;
  readonly #check: SelfCheck;
  readonly #cards: Cards;
  readonly #pill: Pill;
  readonly #painter = new Painter(() => {
    this.#cards.render();
    this.#pill.render();
  });
  readonly #handOver = new HandOver();
  #recorder: Recorder | undefined;

  constructor(first: TabView, interactions: Interactions) {
    const view = (): TabView => this.#view;
    const changed = this.#painter.now;
    this.#view = first;
    this.#interactions = interactions;
    this.#conversations = new Conversations(
      interactions,
      () => view().meta?.conversationIdPattern,
      (conversation) => this.#loop.dispatch({ type: "navigated", conversation }),
    );
    this.#loop = new Loop(this.#conversations.current.id, {
      view,
      changed: () => this.#loopChanged(),
      deliver: async ({ result, send, requested, signal }) =>
        (await this.#session?.deliver({
          text: result.text,
          resultId: result.id,
          send,
          setDraftAside: requested,
          signal,
        })) ?? "no-composer",
      happened: ({ type }) => {
        // An update of the extension closes a run's port a moment before it shows in any other way.
        if (type === "run-finished") setTimeout(() => isOrphaned() && changed(), 1000);
        else if (type === "sent") this.#handOver.sent();
        else if (type === "stopped" || type === "navigated") this.#handOver.cancel();
      },
    });
    this.#additions = new Additions(view, () => this.#loop.state, this.#conversations);
    this.#check = new SelfCheck(() => {
      changed();
      tell("reportChanged", null);
    });
    this.#cards = new Cards(this.#loop, () => view().active, changed);
    this.#pill = new Pill({
      view,
      changed,
      problem: (): Notice | null => (isOrphaned() ? notice("pageOrphaned") : view().problem),
      loop: this.#loop,
      cards: this.#cards,
      check: this.#check,
      additions: this.#additions,
      handOver: () => this.#session && void this.#handOver.begin(this.#session),
    });
    for (const name of ["popstate", "hashchange"])
      window.addEventListener(name, () => this.#conversations.sync());
  }

  async start(): Promise<void> {
    this.show(this.#view);
    const { results, draft, pillPosition } = await ask("inherit", null);
    await this.#conversations.loading;
    if (pillPosition) this.#pill.moveTo(pillPosition);
    this.#loop.dispatch({ type: "restored", results });
    if (draft === null) return;
    await this.#session?.ready;
    await this.#session?.deliver({
      text: draft,
      resultId: null,
      send: false,
      setDraftAside: true,
      signal: new AbortController().signal,
    });
  }

  show(view: TabView): void {
    const before = this.#view;
    const { meta, active } = view;
    this.#view = view;
    useCatalogue(view.messages);
    if (before.active && !active) this.#loop.dispatch({ type: "stopped" });
    if (!meta || before.adapterRevision !== view.adapterRevision) {
      this.#session?.end();
      this.#session = null;
      this.#additions.fellBack = false;
      this.#check.reset();
    }
    this.#session ??=
      meta &&
      startSession(meta, {
        isActive: () => this.#view.active && !isOrphaned(),
        loop: this.#loop,
        cards: this.#cards,
        check: this.#check,
        additions: this.#additions,
        conversations: this.#conversations,
        interactions: this.#interactions,
        answered: (text, ending) => void this.#handOver.answered(text, ending, meta.newChatPath),
      });
    tellMonitor({ type: "configure", active, watch: meta?.watch ?? null });
    if (active && !before.active) void this.#session?.prepare();
    this.#painter.now();
  }

  async obey(order: TabOrder): Promise<TabReport> {
    if (order === "refresh") this.show(await ask("view", null));
    else if (order === "stop") this.#loop.dispatch({ type: "stopped" });
    else if (order === "remind") this.#additions.requested = true;
    else if (order === "record") await this.#record();
    else if (order === "finish-recording") await this.#recorder?.finish();
    else if (order === "cancel-recording") this.#recorder?.cancel();
    return {
      selfCheck: this.#check.steps,
      recording: this.#recorder?.recording ?? false,
      sample: this.#recorder?.sample ?? null,
      sampleProblem: this.#recorder?.problem ?? null,
    };
  }

  async #record(): Promise<void> {
    const loaded =
      this.#recorder ??
      (await loadRecorder({
        meta: () => this.#view.meta,
        catchUp: () => this.#session?.catchUp(),
        adapterState: () => this.#session?.adapterState(),
        isAnswering: () => this.#loop.state.sends.length > 0,
      }));
    this.#recorder ??= loaded;
    this.#recorder?.start();
  }

  #loopChanged(): void {
    const busy = isBusy(phaseOf(this.#loop.state, true));
    if (busy && this.#wasBusy) this.#painter.soon();
    else this.#painter.now();
    this.#wasBusy = busy;
  }
}

export function startRuntime(): void {
  const interactions = new Interactions();
  const started = ask("view", null).then((view) => new Runtime(view, interactions));
  void started.then((runtime) => runtime.start());
  browser.runtime.onMessage.addListener(({ order }: { order: TabOrder }, _, respond) => {
    void started.then((runtime) => runtime.obey(order)).then(respond, () => respond(null));
    return true;
  });
}

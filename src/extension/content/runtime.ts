import { browser } from "wxt/browser";
import { isUnderWay } from "../../core/adapter/learn/lesson-view.ts";
import { isBlank } from "../../core/attribution/evidence.ts";
import { type Notice, notice, noticeOf } from "../../core/i18n/notice.ts";
import type { TurnEvent } from "../../core/turn/state.ts";
import { tellMonitor } from "../messages/monitor-line.ts";
import type { TabOrder, TabReport, TabView } from "../messages/tab.ts";
import { useCatalogue } from "../widgets/strings.ts";
import { Additions } from "./additions.ts";
import { ask, isOrphaned, tell } from "./background.ts";
import { Conversations } from "./conversations.ts";
import type { HandOver } from "./hand-over.ts";
import { watchInteractions } from "./interactions.ts";
import { KeepReady } from "./keep-ready.ts";
import type { Lesson } from "./learn/lesson.ts";
import { Loop } from "./loop.ts";
import { Observer } from "./observer.ts";
import { onDemand } from "./on-demand.ts";
import { inheritResults, onWaking, readTabToken, writeTabToken } from "./page-life.ts";
import type { openPicker } from "./prompts/picker.ts";
import { loadRecorder } from "./recorder/load.ts";
import type { Recorder, RecorderParts } from "./recorder/recorder.ts";
import { SelfCheck } from "./self-check.ts";
import { type Session, startSession } from "./session.ts";
import { Cards } from "./ui/cards.ts";
import { Painter } from "./ui/painter.ts";
import { isBusy, phaseOf } from "./ui/phase.ts";
import { Pill } from "./ui/pill.ts";
import type { PillFrame } from "./ui/pill-parts.ts";
import { uiScript } from "./ui/script.ts";

const promptsScript = onDemand<{ openPicker: typeof openPicker }>("prompts");
const learnScript = onDemand<{ Lesson: typeof Lesson }>("learn");

/** Wires one page's parts together, and keeps them in step with the background's view of the tab. */
class Runtime {
  #view: TabView;
  #session: Session | null = null;
  #wasBusy = false;
  readonly #observer: Observer;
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
  readonly #keepReady = new KeepReady();
  #handOver: HandOver | undefined;
  #recorder: Recorder | undefined;
  #lesson: Lesson | undefined;
  readonly #recorderParts: RecorderParts = {
    meta: () => this.#view.meta,
    catchUp: () => this.#session?.catchUp(),
    adapterState: () => this.#session?.adapterState(),
    isAnswering: () => this.#loop.state.sends.length > 0,
  };

  constructor(first: TabView) {
    const view = (): TabView => this.#view;
    const changed = this.#painter.now;
    this.#view = first;
    this.#observer = new Observer(() => view().meta?.conversationIdPattern);
    this.#conversations = new Conversations(this.#observer);
    watchInteractions(this.#observer);
    this.#loop = new Loop(this.#conversations.current.id, {
      view,
      changed: () => this.#loopChanged(),
      deliver: async ({ result, send, requested, signal }) =>
        (await this.#session?.deliver({
          text: result.text,
          resultId: result.id,
          files: result.files,
          attach: view().attach,
          noteFates: (fates) => this.#loop.noteFates(result.id, fates),
          send,
          setDraftAside: requested,
          signal,
        })) ?? "no-composer",
      whereabouts: (id) =>
        !this.#conversations.isAdrift(id)
          ? "addressed"
          : isBlank(this.#observer.state.screen.page)
            ? "unseen"
            : "adrift",
      happened: (event) => this.#happened(event),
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
      openPrompts: (frame) => void this.#openPrompts(frame),
      handOver: () => void this.#beginHandOver(),
    });
    this.#observer.listen(() => this.#followScreen());
  }

  async start(): Promise<void> {
    this.show(this.#view);
    const inherit = (): ReturnType<typeof inheritResults> => inheritResults(this.#loop, this.#conversations);
    window.addEventListener("pagehide", () => this.#loop.running?.leave());
    onWaking(async (fromCache) => {
      await this.#loop.running?.catchUp();
      if (fromCache) await Promise.all([this.obey("refresh"), inherit()]);
    });
    const { draft, pillPosition } = await inherit();
    if (pillPosition) this.#pill.moveTo(pillPosition);
    if (draft === null) return;
    await this.#session?.ready;
    await this.#putInComposer(draft);
  }

  /** For the user to send. False if the composer did not take it. */
  async #putInComposer(text: string): Promise<boolean> {
    const { signal } = new AbortController();
    return (
      (await this.#session?.deliver({ text, resultId: null, send: false, setDraftAside: true, signal })) ===
      "review"
    );
  }

  async #openPrompts(frame: PillFrame): Promise<void> {
    const { meta, instructions } = this.#view;
    const room = (meta?.composerLimit ?? Number.MAX_SAFE_INTEGER) - instructions.text.length;
    await promptsScript.load().then(
      ({ openPicker }) => openPicker(frame, room, (text) => this.#putInComposer(text)),
      (error: unknown) => this.#loop.warn(noticeOf(error)),
    );
  }

  async #beginHandOver(): Promise<void> {
    const { HandOver } = await uiScript.load();
    this.#handOver ??= new HandOver();
    if (this.#session) await this.#handOver.begin(this.#session);
  }

  show(view: TabView): void {
    const before = this.#view;
    const { meta, active } = view;
    this.#view = view;
    useCatalogue(view.messages);
    writeTabToken(view.tabToken);
    for (const { undone = [] } of view.notes) this.#loop.noteUndone(undone);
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
        mayBeFramed: () => this.#view.isOwnScript,
        loop: this.#loop,
        cards: this.#cards,
        check: this.#check,
        additions: this.#additions,
        conversations: this.#conversations,
        observer: this.#observer,
        answered: (text, ending) => {
          this.#lesson?.answered(text);
          void this.#handOver?.answered(text, ending, meta.newChatPath);
        },
      });
    // Ahead of the configuration, so that the streams that open with the page are recorded too.
    if (isUnderWay(view.lesson)) tellMonitor({ type: "record", recording: true });
    if (view.lesson || this.#lesson) void this.#followLesson();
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

  async #followLesson(): Promise<void> {
    const { Lesson } = await learnScript.load();
    this.#lesson ??= new Lesson({
      ...this.#recorderParts,
      loop: this.#loop,
      check: this.#check,
      session: () => this.#session,
      changed: this.#painter.now,
    });
    this.#lesson.show(this.#view.lesson);
  }

  async #record(): Promise<void> {
    const loaded = this.#recorder ?? (await loadRecorder(this.#recorderParts));
    this.#recorder ??= loaded;
    this.#recorder?.start();
  }

  #followScreen(): void {
    const { current, resumed } = this.#observer.state.screen;
    const { conversation, results } = this.#loop.state;
    if (current.id !== conversation)
      this.#loop.dispatch({ type: "navigated", conversation: current.id, resume: resumed });
    else if (results.some((result) => result.conversation !== conversation)) this.#painter.soon();
  }

  #happened(event: TurnEvent): void {
    const { type } = event;
    if (type === "sent") this.#handOver?.sent();
    if (type === "stopped" || type === "navigated") this.#handOver?.cancel();
    if (["stopped", "cancelled", "discarded", "navigated"].includes(type)) this.#session?.withdrawFiles();
    if (type === "stopped") this.#observer.acted("stop");
    if (type === "run-requested") this.#observer.note({ type: "ran" });
    // An update of the extension closes a run's port a moment before it shows in any other way.
    if (type === "run-finished") setTimeout(() => isOrphaned() && this.#painter.now(), 1000);
    const { jobs, results } = this.#loop.state;
    for (const { conversation } of [...jobs, ...results.filter(({ hold }) => hold)])
      this.#conversations.keep(conversation);
  }

  #loopChanged(): void {
    const phase = phaseOf(this.#loop.state, true);
    const busy = isBusy(phase);
    this.#keepReady.follow(phase === "answering" && this.#view.toolCount > 0);
    if (busy && this.#wasBusy) this.#painter.soon();
    else this.#painter.now();
    this.#wasBusy = busy;
  }
}

export function startRuntime(): void {
  const started = ask("view", readTabToken()).then((view) => new Runtime(view));
  void started.then((runtime) => runtime.start());
  browser.runtime.onMessage.addListener(({ order }: { order: TabOrder }, _, respond) => {
    void started.then((runtime) => runtime.obey(order)).then(respond, () => respond(null));
    return true;
  });
}

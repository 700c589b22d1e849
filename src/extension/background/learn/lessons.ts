import { browser } from "wxt/browser";
import type { Draft } from "../../../core/adapter/learn/draft.ts";
import { isUnderWay, type LessonView } from "../../../core/adapter/learn/lesson-view.ts";
import type { Settings } from "../../../core/settings/schema.ts";
import { siteOf } from "../../../core/settings/selection.ts";
import type { Tab } from "../tab.ts";

const KEY = "lessons";

export interface Lesson {
  tab: Tab;
  view: LessonView;
  isRepair: boolean;
  /** What the tab runs in place of the site's script. Nothing of it is saved before it is proved. */
  script: string;
  /** From the recorded turn: what was learned, and what the user sent. */
  learned?: { draft: Draft; message: string };
  /** What the proving block returns, once it has been asked for. */
  proofValue?: string;
  proofs: number;
}

async function readLessons(): Promise<Lesson[]> {
  return (await browser.storage.session.get<Record<string, Lesson[]>>(KEY))[KEY] ?? [];
}

/** Our scripts are needed on these before they have an adapter. */
export async function hostsBeingLearned(): Promise<string[]> {
  return (await readLessons()).map(({ tab }) => tab.host);
}

/** The lesson of each tab that has one. `storage.session` carries them over a stop of the background. */
export class Lessons {
  #all: Lesson[];
  readonly #settings: () => Settings;

  private constructor(all: Lesson[], settings: () => Settings) {
    this.#all = all;
    this.#settings = settings;
  }

  static async open(settings: () => Settings): Promise<Lessons> {
    return new Lessons(await readLessons(), settings);
  }

  /** None while the extension or the site is switched off. */
  of({ id, host }: Tab): Lesson | undefined {
    const isOn = this.#settings().enabled && siteOf(this.#settings(), host).enabled;
    return isOn ? this.#all.find(({ tab }) => tab.id === id && tab.host === host) : undefined;
  }

  underWay(tab: Tab): Lesson | undefined {
    const lesson = this.of(tab);
    return isUnderWay(lesson?.view) ? lesson : undefined;
  }

  put(lesson: Lesson): Promise<void> {
    return this.#store([...this.#all.filter(({ tab }) => tab.id !== lesson.tab.id), lesson]);
  }

  /** True if the tab had one. */
  async forget(tabId: number): Promise<boolean> {
    const others = this.#all.filter(({ tab }) => tab.id !== tabId);
    if (others.length === this.#all.length) return false;
    await this.#store(others);
    return true;
  }

  #store(all: Lesson[]): Promise<void> {
    this.#all = all;
    return browser.storage.session.set({ [KEY]: all });
  }
}

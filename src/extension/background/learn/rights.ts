import { PROOF_INSTRUCTIONS } from "../../../core/adapter/learn/proof.ts";
import type { TabRights } from "../tab-rights.ts";
import type { Lessons } from "./lessons.ts";

/** During a lesson a tab is on, whatever its switch says, and can call no tool: its script is not proved yet. */
export function rightsWithLessons(rights: TabRights, lessons: Lessons): TabRights {
  return {
    ...rights,
    isActive: (tab) => Boolean(lessons.underWay(tab)) || rights.isActive(tab),
    callable: (tab) => (lessons.underWay(tab) ? [] : rights.callable(tab)),
    offered: (tab) => (lessons.underWay(tab) ? [] : rights.offered(tab)),
    toolCount: (tab) => (lessons.underWay(tab) ? 0 : rights.toolCount(tab)),
    instructions(tab, ...rest) {
      const view = lessons.underWay(tab)?.view;
      const usual = rights.instructions(tab, ...rest);
      return view
        ? { text: view.stage === "prove" ? PROOF_INSTRUCTIONS : "", fingerprint: view.id, presetCut: false }
        : usual;
    },
  };
}

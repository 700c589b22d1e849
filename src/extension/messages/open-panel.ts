export const OPENABLE_VIEWS = ["orchestration", "tools", "site", "activity"] as const;
export type OpenableView = (typeof OPENABLE_VIEWS)[number];

/** From a tab, within a click. It bypasses the dispatcher, whose first await would lose the user's gesture. */
export interface OpenPanel {
  openPanel: OpenableView;
}

/** The key in `storage.session` under which a panel finds the view to show, once it has loaded. */
export const WANTED_VIEW = "wanted-view";

import { Info, TriangleAlert } from "lucide";
import { visibleLine } from "../../../core/approval/visible.ts";
import type { MessageKey } from "../../../core/i18n/notice.ts";
import { omissionNotice, sandboxNotice } from "../../../core/workspace/notices.ts";
import type { FilePreview } from "../../../core/workspace/protocol.ts";
import type { CallRecord } from "../../messages/run.ts";
import { button, type Child, h, icon } from "../element.ts";
import { say, t } from "../strings.ts";
import { argumentsView } from "./arguments.ts";
import { changeRows, rowsView } from "./diff-view.ts";
import { paged, replaceKeepingFocus } from "./paged.ts";
import { visibleText } from "./text.ts";

const ACTIONS: Record<FilePreview["action"], MessageKey> = {
  create: "pageFileCreate",
  modify: "pageFileModify",
  remove: "pageFileRemove",
  move: "pageFileMove",
};
const FIRST_FILES = 20;
const FIRST_EXCERPTS = 8;

export function remark(testId: string, text: string, warns: boolean): HTMLElement {
  return h(
    "p",
    { class: warns ? "remark warns" : "remark", "data-testid": testId },
    icon(warns ? TriangleAlert : Info),
    h("span", {}, text),
  );
}

export function undeclaredRemark(paths: string[]): HTMLElement {
  return remark("undeclared", t("pageUndeclared", visibleLine(paths.join(", "))), true);
}

function fileView(file: FilePreview): HTMLElement {
  const omission = omissionNotice(file);
  const excerpts = paged(
    file.excerpts,
    [FIRST_EXCERPTS, 10 * FIRST_EXCERPTS],
    ({ before, after, line }) => rowsView(changeRows(before, after, line), { numbered: true }),
    (left) => t("pageMoreChanges", left),
  );
  return h(
    "div",
    { class: "argument boxed", "data-testid": "file-change", "data-action": file.action },
    h(
      "div",
      { class: "file" },
      h("b", {}, t(ACTIONS[file.action])),
      " ",
      visibleText(file.path),
      ...(file.to === undefined ? [] : [" → ", visibleText(file.to)]),
    ),
    ...excerpts,
    omission && remark("file-omitted", say(omission), true),
  );
}

/** What the change does to the disk. The arguments would show much of it again, so they open on request. */
function changeView(call: CallRecord, files: FilePreview[], moreFiles: number): Child[] {
  const showArguments = button(
    "show-arguments",
    t("pageShowArguments"),
    () => replaceKeepingFocus(showArguments, [argumentsView(call)]),
    "more inline",
  );
  return [
    ...paged(files, [FIRST_FILES, 2 * FIRST_FILES], fileView, (left) => t("pageMoreFiles", left)),
    moreFiles > 0 && remark("files-omitted", t("pageFilesNotListed", moreFiles), true),
    h("div", {}, showArguments),
  ];
}

/** What a call does or did. The card, the pill and the side panel all show this. */
export function callDetails(call: CallRecord): HTMLElement {
  const { preview, undeclared = [], caution } = call;
  return h(
    "div",
    { class: "call-details" },
    ...(preview?.kind === "change"
      ? changeView(call, preview.files, preview.moreFiles)
      : [argumentsView(call)]),
    preview?.kind === "command" &&
      remark(
        preview.noSandbox ? "no-sandbox" : "sandbox",
        say(sandboxNotice(preview.noSandbox)),
        !!preview.noSandbox,
      ),
    undeclared.length > 0 && undeclaredRemark(undeclared),
    caution && remark("caution", t(caution === "open-world" ? "pageOpenWorld" : "pageNewlyReadOnly"), false),
  );
}

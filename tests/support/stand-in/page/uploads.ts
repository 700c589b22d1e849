import type { UploadWidget } from "../types.ts";
import { part, slot } from "./parts.ts";

interface Staged {
  file: File;
  state: "busy" | "ready" | "failed";
  tile?: Element;
  id?: string;
}

/** The site's upload, beside its composer. As on the real ones, Send silently drops a file that is not ready. */
export function mountUploads(widget: UploadWidget, composer: HTMLElement, changed: () => void) {
  let staged: Staged[] = [];
  const holder = document.createElement("div");
  holder.append(part("upload-tray"));
  composer.before(holder);

  /** Each state is a new node. */
  function draw(entry: Staged, state: Staged["state"]) {
    entry.state = state;
    if (!staged.includes(entry)) return;
    const tile = part(`upload-${state}`).firstElementChild!;
    slot("name", tile)?.append(entry.file.name);
    const source =
      state === "ready" && entry.id ? `${location.origin}/stand-in/icon` : URL.createObjectURL(entry.file);
    tile.querySelector("img")?.setAttribute("src", source);
    slot("remove", tile)?.addEventListener("click", (event) => {
      event.preventDefault();
      drop([entry]);
    });
    if (entry.tile) entry.tile.replaceWith(tile);
    else slot("tray").append(tile);
    entry.tile = tile;
    changed();
  }

  function drop(entries: Staged[]) {
    for (const { tile } of entries) tile?.remove();
    staged = staged.filter((entry) => !entries.includes(entry));
    changed();
  }

  async function upload(entry: Staged) {
    const { file } = entry;
    const query = new URLSearchParams({ name: file.name, type: file.type });
    const response = await fetch(`/stand-in/upload?${query}`, { method: "POST", body: file });
    entry.id = await response.text();
    draw(entry, response.ok ? "ready" : "failed");
  }

  function add(files: Iterable<File>) {
    for (const file of files) {
      const entry: Staged = { file, state: "busy" };
      staged.push(entry);
      draw(entry, widget.atSend ? "ready" : "busy");
      if (!widget.atSend) void upload(entry);
    }
  }

  /** Each control of the menu brings the next, and the last brings the inputs, for one use. */
  function showStep(step: number) {
    const isLast = step === (widget.menu?.length ?? 0);
    const nodes = [...part(isLast ? "upload-inputs" : `upload-menu-${step}`).children];
    holder.append(...nodes);
    for (const node of nodes) {
      if (!(node instanceof HTMLInputElement)) {
        node.addEventListener("click", () => {
          if (step > 0) node.remove();
          showStep(step + 1);
        });
        continue;
      }
      node.addEventListener("change", () => {
        add([...node.files!]);
        node.value = "";
        if (step > 0) node.remove();
      });
      if (step > 1) node.click();
    }
  }
  showStep(0);

  const onPaste = (event: ClipboardEvent) => {
    const files = [...(event.clipboardData?.files ?? [])];
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const isLong = text.length > (widget.longestPaste ?? Number.POSITIVE_INFINITY);
    if (files.length === 0 && !isLong) return;
    event.preventDefault();
    event.stopPropagation();
    if (isLong) add([new File([text], "paste.txt", { type: "text/plain" })]);
    else if (widget.takesPaste) add(files);
  };
  composer.addEventListener("paste", onPaste, true);

  return {
    isEmpty: () => staged.length === 0,
    isBusy: () => staged.some(({ state }) => state === "busy"),
    /** The ids of the files that go with the message. Null if an upload at Send has failed. */
    async take() {
      if (widget.atSend) await Promise.all(staged.map(upload));
      if (widget.atSend && staged.some(({ state }) => state === "failed")) return null;
      const ids = staged.flatMap(({ state, id }) => (state === "ready" ? [id!] : []));
      drop(staged);
      return ids;
    },
  };
}

import { fromBase64 } from "../../../core/lib/base64.ts";
import type { BlockRecord } from "../../messages/run.ts";
import type { CodeSpan } from "../../messages/tab-commands.ts";
import { type Child, h } from "../../widgets/element.ts";
import { t } from "../../widgets/strings.ts";
import { ask } from "../background.ts";

/** Longer text is shown plain, since a node for every token would stall the page. */
const HIGHLIGHT_CHARACTERS = 20_000;

export function textBox(...content: Child[]): HTMLElement {
  // A box that scrolls must be reachable by keyboard.
  return h("pre", { tabindex: "0" }, ...content);
}

function coloured(code: string, spans: CodeSpan[]): (Node | string)[] {
  let end = 0;
  return spans.map(([length, className]) => {
    end += length;
    const text = code.slice(end - length, end);
    return className ? h("span", { class: className }, text) : text;
  });
}

/** JavaScript, and so also JSON. */
export function codeBox(code: string): HTMLElement {
  const box = textBox(code);
  if (code.length > HIGHLIGHT_CHARACTERS) return box;
  // Without the background the code stays plain.
  ask("highlight", code).then(
    (spans) => box.replaceChildren(...coloured(code, spans)),
    () => undefined,
  );
  return box;
}

export function mediaBox({ mimeType, data }: BlockRecord["media"][number]): HTMLElement | null {
  const src = `data:${mimeType};base64,${data}`;
  if (mimeType.startsWith("audio/")) return h("audio", { src, controls: "" });
  if (!mimeType.startsWith("image/")) return null;
  const image = h("img", { src, alt: t("pageImage") });
  // A page's CSP may forbid data URLs, and has no say over a canvas.
  image.addEventListener("error", async () => {
    const bitmap = await createImageBitmap(new Blob([fromBase64(data)], { type: mimeType })).catch(
      () => null,
    );
    if (!bitmap) return;
    const canvas = h("canvas", {
      role: "img",
      "aria-label": t("pageImage"),
      width: `${bitmap.width}`,
      height: `${bitmap.height}`,
    });
    canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
    image.replaceWith(canvas);
  });
  return image;
}

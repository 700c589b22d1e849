import { Download, File } from "lucide";
import { visibleLine } from "../../../core/approval/visible.ts";
import { fromBase64 } from "../../../core/lib/base64.ts";
import type { BlockMedia } from "../../messages/run.ts";
import { button, h, icon } from "../../widgets/element.ts";
import { remark } from "../../widgets/review/details.ts";
import { say, t } from "../../widgets/strings.ts";
import { copyButton, copyingButton } from "./copy.ts";

const IS_TEXT = /^text\/|[/+](?:json|xml|yaml)$/;
/** Time for the browser to begin the download, also where it first asks for a folder. */
const SAVING_MS = 60_000;

async function canvasOf({ mimeType, data }: BlockMedia): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(new Blob([fromBase64(data)], { type: mimeType }));
  const size = { width: `${bitmap.width}`, height: `${bitmap.height}` };
  const canvas = h("canvas", { role: "img", "aria-label": t("pageImage"), ...size });
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0);
  return canvas;
}

function player(media: BlockMedia): HTMLElement | null {
  const { mimeType, data } = media;
  if (!/^(?:audio|image)\//.test(mimeType)) return null;
  const src = `data:${mimeType};base64,${data}`;
  if (mimeType.startsWith("audio/")) return h("audio", { src, controls: "" });
  const image = h("img", { src, alt: t("pageImage") });
  // A page's CSP may forbid data URLs, and has no say over a canvas.
  image.addEventListener("error", () =>
    canvasOf(media).then(
      (canvas) => image.replaceWith(canvas),
      () => undefined,
    ),
  );
  return image;
}

/** PNG is the one kind of image that clipboards take. */
async function copyImage(media: BlockMedia): Promise<void> {
  const canvas = media.mimeType === "image/png" ? null : await canvasOf(media);
  const png = canvas
    ? await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))
    : new Blob([fromBase64(media.data)], { type: "image/png" });
  if (!png) throw new Error("The image could not be converted.");
  await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
}

function copyButtonFor(media: BlockMedia): HTMLElement | null {
  if (IS_TEXT.test(media.mimeType))
    return copyButton(() => new TextDecoder().decode(fromBase64(media.data)), "copy-file");
  return media.mimeType.startsWith("image/") ? copyingButton("copy-file", () => copyImage(media)) : null;
}

function save(name: string, data: string): void {
  // The link has the site's origin, so it must never be a page that the browser would run.
  const href = URL.createObjectURL(new Blob([fromBase64(data)], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING_MS);
}

/** An image or a file of a block, and whether the model gets to see it. */
export function mediaBox(media: BlockMedia): HTMLElement {
  const { name, data, fate, notAttached } = media;
  const shown = player(media);
  return h(
    "figure",
    { "data-testid": "media" },
    shown,
    h(
      "figcaption",
      { class: "actions" },
      !shown && icon(File),
      h("span", { class: "name" }, visibleLine(name)),
      copyButtonFor(media),
      button("save", [icon(Download), t("pageSave")], () => save(name, data), "quiet"),
    ),
    notAttached && remark("not-attached", say(notAttached), true),
    !notAttached && fate === "dropped" && remark("dropped", t("pageMediaDropped"), true),
  );
}

// Makes an image fit a site: smaller, or of another type.
import { accepts } from "../../../../core/attachments/accept.ts";

/** What every browser can write. */
const EXTENSIONS: Record<string, string> = { "image/png": "png", "image/jpeg": "jpg", "image/webp": "webp" };
const QUALITY = 0.9;
/** Below this nothing can be made out, and the model is better told that there is no image. */
const SMALLEST_SIDE = 32;

function encode(image: ImageBitmap, width: number, height: number, type: string): Promise<Blob> {
  const canvas = new OffscreenCanvas(width, height);
  const context = canvas.getContext("2d");
  if (!context) throw new Error("No canvas");
  context.imageSmoothingQuality = "high";
  // JPEG would turn what is transparent black.
  context.fillStyle = "white";
  if (type === "image/jpeg") context.fillRect(0, 0, width, height);
  context.drawImage(image, 0, 0, width, height);
  return canvas.convertToBlob({ type, quality: QUALITY });
}

/** Null if the file is no image that the browser can read, or cannot be made to fit. */
export async function fitImage(
  file: File,
  accept: string,
  maxBytes: number,
): Promise<{ file: File; change: string } | null> {
  const nameFor = (type: string): string =>
    type === file.type ? file.name : `${file.name.replace(/\.\w+$/, "")}.${EXTENSIONS[type]}`;
  const type = [file.type, ...Object.keys(EXTENSIONS)].find(
    (each) => Object.hasOwn(EXTENSIONS, each) && accepts(accept, { name: nameFor(each), type: each }),
  );
  const image =
    type && file.type.startsWith("image/") ? await createImageBitmap(file).catch(() => null) : null;
  if (!type || !image) return null;
  try {
    // Bytes go roughly with the area. The margin makes each round smaller than the one before.
    const shrink = (bytes: number): number => 0.95 * Math.sqrt(maxBytes / bytes);
    let scale = type === file.type ? shrink(file.size) : 1;
    do {
      const [width, height] = [image.width, image.height].map((side) => Math.ceil(side * scale)) as [
        number,
        number,
      ];
      const blob = await encode(image, width, height, type);
      const changes = [
        scale < 1 && `scaled down from ${image.width}x${image.height} to ${width}x${height}`,
        type !== file.type && `as ${type}`,
      ];
      if (blob.size <= maxBytes)
        return {
          file: new File([blob], nameFor(type), { type }),
          change: changes.filter(Boolean).join(", "),
        };
      scale *= shrink(blob.size);
    } while (Math.max(image.width, image.height) * scale >= SMALLEST_SIDE);
    return null;
  } finally {
    image.close();
  }
}

/** A canvas reads every CSS colour space, but takes milliseconds, and the pill asks at each step. */
let judged = { color: "", isLight: false };

function isLight(color: string): boolean {
  const context = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!context) return false;
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 3 * 140;
}

/** Light text means a dark page. Its background is often transparent, and says nothing. */
export function pageIsDark(): boolean {
  if (!document.body) return false;
  const { color } = getComputedStyle(document.body);
  if (color !== judged.color) judged = { color, isLight: isLight(color) };
  return judged.isLight;
}

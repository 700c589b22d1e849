import type { PillPosition } from "../../messages/tab.ts";

const DRAG_THRESHOLD = 4;
const KEY_STEP = 24;
const ARROWS: Record<string, [right: number, bottom: number]> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

export interface Movable {
  position(): PillPosition;
  move(position: PillPosition): void;
  dropped(): void;
}

/** By pointer or by arrow keys. The click that ends a drag is not a click on the handle. */
export function makeMovable(handle: HTMLElement, movable: Movable): void {
  let dragged = false;
  handle.addEventListener("pointerdown", (down) => {
    const start = movable.position();
    const dragging = new AbortController();
    const { signal } = dragging;
    dragged = false;
    handle.setPointerCapture(down.pointerId);
    handle.addEventListener(
      "pointermove",
      ({ clientX, clientY }) => {
        const [left, up] = [down.clientX - clientX, down.clientY - clientY];
        dragged ||= Math.hypot(left, up) > DRAG_THRESHOLD;
        if (dragged) movable.move({ right: start.right + left, bottom: start.bottom + up });
      },
      { signal },
    );
    handle.addEventListener(
      "lostpointercapture",
      () => {
        dragging.abort();
        if (dragged) movable.dropped();
      },
      { signal },
    );
  });
  handle.addEventListener(
    "click",
    (event) => {
      if (dragged) event.stopImmediatePropagation();
      dragged = false;
    },
    true,
  );
  handle.addEventListener("keydown", (event) => {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    const { right, bottom } = movable.position();
    movable.move({ right: right + step[0] * KEY_STEP, bottom: bottom + step[1] * KEY_STEP });
    movable.dropped();
  });
}

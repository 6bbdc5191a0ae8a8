// Moving the chart by mouse, fingers and keyboard.

/** @import { View } from "./view.js" */

/** Pixels that a pointer may wander and still have clicked. */
const CLICK_PX = 6;
const KEY_PAN_PX = 60;
export const ZOOM_STEP = 1.6;

/**
 * @param {HTMLElement} surface
 * @param {View} view
 * @param {() => void} moved
 * @param {(target: Element) => void} clicked
 */
export function followGestures(surface, view, moved, clicked) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  /** @type {?EventTarget} */
  let pressed = null;
  let travel = 0;
  /** @param {MouseEvent} event */
  const place = ({ clientX, clientY }) => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    [pressed, travel] = [event.target, pointers.size ? Infinity : 0];
    pointers.set(event.pointerId, place(event));
    surface.setPointerCapture(event.pointerId);
  });
  surface.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), place(event)];
    if (!from) return;
    pointers.delete(event.pointerId);
    const [other] = pointers.values();
    pointers.set(event.pointerId, to);
    travel += Math.hypot(to.x - from.x, to.y - from.y);
    if (travel < CLICK_PX) return;
    if (other) {
      const [before, after] = [from, to].map(({ x, y }) => Math.max(1, Math.hypot(x - other.x, y - other.y)));
      view.zoom(after / before, other.x, other.y);
    } else {
      view.pan(to.x - from.x, to.y - from.y);
    }
    moved();
  });
  surface.addEventListener("pointerup", ({ pointerId }) => {
    if (pointers.delete(pointerId) && travel < CLICK_PX && pressed instanceof Element) clicked(pressed);
  });
  surface.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));

  /** @param {WheelEvent} event */
  const wheel = (event) => {
    event.preventDefault();
    const { x, y } = place(event);
    const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 100 : 3);
    view.zoom(ZOOM_STEP ** (-notches / 2), x, y);
    moved();
  };
  surface.addEventListener("wheel", wheel, { passive: false });

  surface.addEventListener("keydown", (event) => {
    const pan = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const zoom = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(pan || zoom)) return;
    event.preventDefault();
    if (pan) view.pan(pan[0] * KEY_PAN_PX, pan[1] * KEY_PAN_PX);
    if (zoom) view.zoom(zoom);
    moved();
  });
}

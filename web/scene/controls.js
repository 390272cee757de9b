// Mouse, touch, keyboard and the on-screen pad, as turns and strides.
import { byId } from "../app/dom.js";

/** @import { Stride } from "./eye.js" */

/**
 * @typedef {object} Pilot
 * @property {(rightDeg: number, upDeg: number) => void} turn
 * @property {(stride: Stride) => void} move
 * @property {() => number} degreesPerPixel
 */

/** By the key's position, so that other layouts keep the shape. @type {Record<string, string>} */
const KEYS = {
  KeyW: "forward",
  KeyS: "back",
  KeyA: "left",
  KeyD: "right",
  KeyE: "rise",
  KeyQ: "sink",
  Equal: "forward",
  Minus: "back",
  PageUp: "rise",
  PageDown: "sink",
  ArrowLeft: "turnLeft",
  ArrowRight: "turnRight",
  ArrowUp: "lookUp",
  ArrowDown: "lookDown",
};
const TURN_DEG_PER_S = 60;
const HURRY = 4;
const TAP_S = 0.06; // a press shorter than a frame still moves this much
const CLICK_S = 0.25;
const LONGEST_FRAME_S = 0.25;
const WHEEL_S_PER_PIXEL = 0.003;
const WHEEL_LINE_PIXELS = 30;
const FINGER_S_PER_PIXEL = 0.008;

/** Dragging pulls the view; two fingers, or the right button, move the eye. @param {HTMLElement} view @param {Pilot} pilot */
function followPointers(view, pilot) {
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  view.onpointerdown = ({ pointerId, clientX, clientY }) => {
    view.setPointerCapture(pointerId);
    pointers.set(pointerId, { x: clientX, y: clientY });
  };
  view.onpointerup = view.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  view.oncontextmenu = (event) => event.preventDefault();
  view.onpointermove = ({ pointerId, clientX: x, clientY: y, buttons, shiftKey }) => {
    const last = pointers.get(pointerId);
    if (!last) return;
    pointers.set(pointerId, { x, y });
    const [dx, dy] = [x - last.x, y - last.y];
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) {
      const spread =
        Math.hypot(x - other.x, y - other.y) - Math.hypot(last.x - other.x, last.y - other.y);
      const s = FINGER_S_PER_PIXEL;
      pilot.move({ forward: spread * s, right: (-dx * s) / 4, up: (dy * s) / 4 });
    } else if (buttons & 2 || shiftKey) {
      pilot.move({
        forward: dy * FINGER_S_PER_PIXEL,
        right: (-dx * FINGER_S_PER_PIXEL) / 2,
        up: 0,
      });
    } else {
      pilot.turn(-dx * pilot.degreesPerPixel(), dy * pilot.degreesPerPixel());
    }
  };
  view.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? WHEEL_LINE_PIXELS : 1);
      pilot.move({ forward: -pixels * WHEEL_S_PER_PIXEL, right: 0, up: 0 });
    },
    { passive: false },
  );
}

/** Keys and pad buttons act for as long as they are held. @param {HTMLElement} view @param {Pilot} pilot */
function followHolds(view, pilot) {
  /** @type {Set<string>} */
  const held = new Set();
  let [hurrying, running, lastMs] = [false, false, 0];

  /** @param {Set<string>} actions @param {number} seconds */
  function act(actions, seconds) {
    /** @param {string} plus @param {string} minus */
    const axis = (plus, minus) =>
      seconds * (Number(actions.has(plus)) - Number(actions.has(minus)));
    const [yaw, pitch] = [axis("turnRight", "turnLeft"), axis("lookUp", "lookDown")];
    if (yaw || pitch) pilot.turn(yaw * TURN_DEG_PER_S, pitch * TURN_DEG_PER_S);
    const [forward, right, up] = [
      axis("forward", "back"),
      axis("right", "left"),
      axis("rise", "sink"),
    ].map((s) => s * (hurrying ? HURRY : 1));
    if (forward || right || up) pilot.move({ forward, right, up });
  }

  function tick() {
    const nowMs = performance.now();
    act(held, Math.min((nowMs - lastMs) / 1000, LONGEST_FRAME_S));
    lastMs = nowMs;
    running = held.size > 0;
    if (running) requestAnimationFrame(tick);
  }

  /** @param {string} action */
  function press(action) {
    if (held.has(action)) return;
    held.add(action);
    act(new Set([action]), TAP_S);
    if (running) return;
    [running, lastMs] = [true, performance.now()];
    requestAnimationFrame(tick);
  }

  // Keys work from anywhere that has no use for them itself, such as a toolbar button.
  addEventListener("keydown", (event) => {
    hurrying = event.shiftKey;
    const busy = event.target instanceof Element && event.target.closest("input, select, #panel");
    if (
      !view.offsetParent ||
      busy ||
      !KEYS[event.code] ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey
    )
      return;
    event.preventDefault();
    press(KEYS[event.code]);
  });
  addEventListener("keyup", (event) => {
    hurrying = event.shiftKey;
    held.delete(KEYS[event.code]);
  });
  addEventListener("blur", () => held.clear());

  for (const button of byId("pad").querySelectorAll("button")) {
    const action = button.dataset.move ?? "";
    button.onpointerdown = () => press(action);
    button.onpointerup = button.onpointerleave = button.onpointercancel = () => held.delete(action);
    button.oncontextmenu = (event) => event.preventDefault();
    button.onclick = ({ detail }) => detail === 0 && act(new Set([action]), CLICK_S); // by keyboard
  }
}

/** @param {HTMLElement} view @param {Pilot} pilot */
export function followControls(view, pilot) {
  followPointers(view, pilot);
  followHolds(view, pilot);
}

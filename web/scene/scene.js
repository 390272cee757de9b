// The 3D view, kept in step with the store.
import { byId } from "../app/dom.js";
import { formatHeight } from "../app/format.js";
import { latestOnly } from "../app/network.js";
import { clearNotice, report, showHint, showNotice } from "../app/status.js";
import { followControls } from "./controls.js";
import { RADIANS, aimOf, grounded, moved, turned } from "./eye.js";
import { Frames } from "./frames.js";
import { skySettings } from "./light.js";
import { outlook, overlook } from "./opening.js";
import { Quadtree } from "./quadtree.js";
import { Stage } from "./stage.js";

/** @import { Eye } from "../app/state.js" */
/** @import { Store } from "../app/store.js" */

const TAKE_OFF_M = 60;

/** Gives an eye to every 3D state that lacks one. @param {Store} store */
function chooseEyes(store) {
  const restart = latestOnly();
  store.watch(
    ({ view, center, eye }) => (eye ? null : [view, center, store.source.key]),
    ({ view, center, zoom, eye }) => {
      const signal = restart();
      if (eye || !center || view === "map") return;
      const choice =
        view === "stand"
          ? outlook(store.source, center, signal)
          : overlook(store.source, center, zoom, signal);
      choice.then((chosen) => store.amend({ eye: chosen }), report);
    },
  );
}

/** @param {Eye & {clearanceM: number}} eye @param {boolean} standing */
function showGauges({ height, heading, clearanceM }, standing) {
  byId("altitude").textContent = standing
    ? `Standing at ${formatHeight(height - clearanceM)}`
    : `Altitude ${formatHeight(height)} · ${formatHeight(clearanceM)} up`;
  byId("compass").style.rotate = `${-heading}deg`;
}

/** @param {Store} store @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} context */
export function showScene(store, canvas, context) {
  const view = byId("scene");
  view.append(canvas);
  const standing = () => store.state.view === "stand";
  const presentEye = ({ eye, view: shown } = store.state) =>
    eye && shown !== "map" ? grounded(eye, standing(), quadtree) : null;

  const quadtree = new Quadtree(store.source, () => {
    const eye = presentEye();
    if (eye) stage.select(eye, skySettings(store.state.sky).detail);
    frames.soon();
  });
  const stage = new Stage(canvas, context, quadtree);
  const frames = new Frames(context, {
    draw(quality) {
      const eye = presentEye();
      if (!eye || context.isContextLost()) return;
      stage.draw(eye, skySettings(store.state.sky), quality);
      showGauges(eye, standing());
    },
    loading: () => quadtree.loading,
    onBusy: (busy) => view.setAttribute("aria-busy", String(busy || !store.state.eye)),
  });

  /** @param {(eye: Eye) => Eye} change */
  function steer(change) {
    if (!store.state.eye) return;
    const { x, y, height, heading, pitch } = change(store.state.eye);
    const eye = { x, y, height, heading, pitch };
    store.amend({ eye, center: aimOf(grounded(eye, standing(), quadtree)) });
  }
  followControls(view, {
    turn: (rightDeg, upDeg) => steer((eye) => turned(eye, rightDeg, upDeg)),
    move: (stride) => steer((eye) => moved(eye, stride, standing(), quadtree)),
    degreesPerPixel: () => 1 / stage.focalPx / RADIANS,
  });
  byId("compass").onclick = () => steer((eye) => ({ ...eye, heading: 0 }));
  byId("stand").onclick = () => {
    if (!standing()) store.go({ view: "stand", eye: null });
  };
  byId("fly").onclick = () => {
    const { eye } = store.state;
    if (!eye || !standing()) return;
    store.go({
      view: "fly",
      eye: { ...eye, height: grounded(eye, true, quadtree).height + TAKE_OFF_M },
    });
  };

  chooseEyes(store);
  store.watch(
    (state) => [state.view, state.eye, state.sky, store.source.key],
    (state) => {
      quadtree.setSource(store.source);
      for (const gait of ["fly", "stand"])
        byId(gait).setAttribute("aria-pressed", String(state.view === gait));
      for (const button of byId("pad").querySelectorAll("[data-move=rise], [data-move=sink]")) {
        button.toggleAttribute("disabled", standing());
      }
      if (state.view !== "map") return frames.now();
      quadtree.pause();
      clearNotice("controls");
    },
  );
  new ResizeObserver(() => frames.now()).observe(view);

  canvas.addEventListener("webglcontextlost", () =>
    showNotice("scene", "The graphics card was reset. Waiting for it…"),
  );
  canvas.addEventListener("webglcontextrestored", () => {
    clearNotice("scene");
    frames.now();
  });
  const touch = matchMedia("(pointer: coarse)").matches;
  showHint(
    "controls",
    touch
      ? "Drag to look around. Pinch to move."
      : "Drag to look around. Move with W, A, S and D or the wheel; Q and E sink and rise.",
  );
}

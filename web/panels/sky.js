// The 3D view's sliders.
import { buttonById, byId } from "../app/dom.js";
import { SKY_SETTINGS } from "../scene/light.js";
import { resetWith, slider } from "./sliders.js";

/** @param {import("../app/store.js").Store} store */
export function setUpSky(store) {
  byId("sky-sliders").append(...SKY_SETTINGS.map((setting) => slider(store, "sky", setting)));
  resetWith(store, "sky", buttonById("reset-sky"));
}

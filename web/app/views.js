// Switches between the map and the 3D view, whose code is fetched when it is first opened.
import { byId } from "./dom.js";
import { clearNotice, showNotice, showProblem, whileLoading } from "./status.js";

/** @import { Panel } from "../panels/panel.js" */
/** @import { Store } from "./store.js" */

const NO_WEBGL =
  "The 3D view needs WebGL 2, which this browser lacks or has switched off. The map works without it.";

/** @param {Store} store @param {Panel} panel */
export function switchViews(store, panel) {
  let started = false;

  async function startScene() {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", {
      alpha: false,
      powerPreference: "high-performance",
    });
    if (!context) {
      showProblem("scene", NO_WEBGL);
      store.amend({ view: "map" });
      return;
    }
    started = true;
    const module = await import("../scene/scene.js").catch(() => null);
    if (module) {
      clearNotice("scene");
      module.showScene(store, canvas, context);
    } else {
      // A browser remembers a failed import until the page is loaded again.
      showNotice("scene", "The 3D view could not be fetched from the server.", {
        label: "Reload",
        run: () => location.reload(),
      });
    }
  }

  // Leaflet focuses the map by script on each click, which :focus-visible takes for the keyboard.
  for (const type of ["keydown", "pointerdown"]) {
    addEventListener(
      type,
      () => document.body.toggleAttribute("data-keyboard", type === "keydown"),
      true,
    );
  }
  byId("open-scene").onclick = () => store.go({ view: "fly", eye: null });
  byId("open-map").onclick = () => store.go({ view: "map", eye: null });

  store.watch(
    (state) => state.view === "map",
    ({ view }) => {
      const shown = view === "map" ? "map" : "scene";
      const switched = document.body.dataset.view !== shown;
      const hadFocus = document.activeElement !== document.body;
      document.body.dataset.view = shown;
      if (["layers", "sky", "point"].includes(panel.current)) panel.show("");
      // The control that had the focus has just been hidden.
      if (switched && hadFocus) byId(shown).focus();
      if (shown === "scene" && !started) whileLoading(startScene());
    },
  );
}

// The layer switch, with a preview of the present place in each layer, and the light of `natural`.
import { layerNamed } from "../app/api.js";
import { buttonById, byId, element, inputById } from "../app/dom.js";
import { formatName } from "../app/format.js";
import { fetchPicture, latestOnly } from "../app/network.js";
import { report } from "../app/status.js";
import { TILE_CELLS, tileAt } from "../app/units.js";
import { resetWith, slider } from "./sliders.js";

/** @import { Store } from "../app/store.js" */
/** @import { Panel } from "./panel.js" */

const PREVIEW_ZOOMS_OUT = 1;

/** @param {Store} store @param {Panel} panel */
export function setUpLayers(store, panel) {
  const choices = store.catalog.layers
    .filter(({ picture }) => picture)
    .map(({ name, extensions }) => {
      const radio = element("input", {
        type: "radio",
        name: "layer",
        onchange: () => store.go({ layer: name }),
      });
      const canvas = element("canvas", { width: TILE_CELLS, height: TILE_CELLS });
      const label = element(
        "label",
        { className: "layer" },
        radio,
        canvas,
        element("span", {}, formatName(name)),
      );
      byId("layer-choices").append(label);
      return { name, radio, canvas, extension: extensions.includes("jpg") ? "jpg" : "png" };
    });

  const previewTile = ({ center, zoom } = store.state) =>
    center && tileAt(center, Math.max(zoom - PREVIEW_ZOOMS_OUT, 0));
  const restart = latestOnly();
  async function drawPreviews() {
    const [signal, tile] = [restart(), previewTile()];
    if (panel.current !== "layers" || !tile) return;
    for (const { name, canvas, extension } of choices) {
      const picture = await fetchPicture(store.source.tileUrl(name, tile, extension), { signal });
      canvas.getContext("2d")?.drawImage(picture, 0, 0);
      picture.close();
    }
  }
  panel.onChange(() => drawPreviews().catch(report));
  store.watch(
    () => [store.source.key, previewTile()],
    () => drawPreviews().catch(report),
  );

  byId("light-sliders").append(
    ...store.catalog.light.map((setting) => slider(store, "light", setting)),
  );
  resetWith(store, "light", buttonById("reset-light"));
  const names = inputById("show-names");
  names.onchange = () => store.go({ names: names.checked });

  store.watch(
    (state) => [state.layer, state.names],
    (state) => {
      for (const { name, radio } of choices) radio.checked = name === state.layer;
      byId("layer-summary").textContent = layerNamed(store.catalog, state.layer).summary;
      byId("light").hidden = state.layer !== "natural";
      names.checked = state.names;
    },
  );
}

// "Use this place": the URLs, the command and the heightmap that take the view into other programs.
import { lightQuery } from "../app/api.js";
import { buttonById, byId, element, saveFile } from "../app/dom.js";
import { formatDistance, formatNumber, slug } from "../app/format.js";
import { fetchBytes, fetchFloats } from "../app/network.js";
import { formatState } from "../app/state.js";
import { report, showHint } from "../app/status.js";
import { tileAt, tileM } from "../app/units.js";

/** @import { Store } from "../app/store.js" */
/** @import { Position } from "../app/units.js" */
/** @import { Panel } from "./panel.js" */

const HEIGHTMAP = { size: 512, grid: "corner" };
const COPIED_MS = 1500;

/** @param {string} relative */
const absolute = (relative) => new URL(".", location.href).href + relative;

/** @param {string} text */
const shellQuoted = (text) => `'${text.replace(/'/g, "'\\''")}'`;

/** @param {Store} store @param {Position} center @returns {Record<string, string>} by title */
function snippetsOf({ state, source }, center) {
  const light = lightQuery(state, state.layer);
  const place = formatState({ ...state, view: "map", pin: null, names: true, sky: {}, light });
  const file = `${state.world}-${slug(state.seed)}.png`;
  return {
    "Tile at the centre": absolute(
      source.tileUrl(state.layer, tileAt(center, state.zoom), "png", light),
    ),
    "Tile URL for map clients": absolute(source.url(`${state.layer}/{z}/{x}/{y}.png`, light)),
    "Export command": `terrane export ${shellQuoted(absolute(place))} --layer height --output ${file}`,
  };
}

/** @param {string} title @param {string} text */
function snippet(title, text) {
  const code = element("code", {}, text);
  const button = element("button", {}, "Copy");
  button.setAttribute("aria-label", `Copy: ${title}`);
  button.onclick = async () => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
    } catch {
      // Pages served over plain HTTP by another host have no clipboard.
      getSelection()?.selectAllChildren(code);
      showHint("copy", "The browser does not let this page copy. The text is selected for you.");
    }
  };
  return element("div", { className: "snippet" }, element("h3", {}, title), button, code);
}

/** Saves the centre's tile, with its 16 bits spread over the heights that it holds. @param {Store} store */
async function downloadHeightmap({ state, source }) {
  if (!state.center) return;
  const tile = tileAt(state.center, state.zoom);
  const heights = await fetchFloats(source.tileUrl("height", tile, "f32", HEIGHTMAP));
  const min = Math.floor(heights.reduce((a, b) => Math.min(a, b)));
  const max = Math.max(Math.ceil(heights.reduce((a, b) => Math.max(a, b))), min + 1);
  const bytes = await fetchBytes(source.tileUrl("height", tile, "png", { ...HEIGHTMAP, min, max }));
  const name = [state.world, slug(state.seed), tile.z, tile.x, tile.y, `${min}m`, `${max}m`].join(
    "_",
  );
  saveFile(new Blob([bytes], { type: "image/png" }), `${name}.png`);
  byId("heightmap-range").textContent =
    `Black is ${formatNumber(min)} m and white is ${formatNumber(max)} m.`;
}

/** @param {Store} store @param {Panel} panel */
export function setUpUse(store, panel) {
  function refresh() {
    const { center, zoom } = store.state;
    if (panel.current !== "use" || !center) return;
    byId("snippets").replaceChildren(
      ...Object.entries(snippetsOf(store, center)).map(([title, text]) => snippet(title, text)),
    );
    const side = HEIGHTMAP.size + 1;
    byId("heightmap-summary").textContent =
      `The tile at the centre, ${formatDistance(tileM(zoom))} across, as a 16-bit PNG of ${side} × ${side} heights.`;
    byId("heightmap-range").textContent = "";
  }
  panel.onChange(refresh);
  store.watch(
    ({ center, zoom, layer, light }) => [store.source.key, center, zoom, layer, light],
    refresh,
  );
  buttonById("download-heightmap").onclick = () => downloadHeightmap(store).catch(report);
}

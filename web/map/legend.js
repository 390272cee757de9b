// The colour scale or the biome swatches of the layer on show.
import { layerNamed } from "../app/api.js";
import { byId, element } from "../app/dom.js";
import { formatName, formatNumber } from "../app/format.js";

/** @import { Catalog, Legend } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */

const ROOMY_PX = 500; // on a smaller screen the long list of biomes starts folded

/** @type {Record<string, string>} */
const TITLES = { relief: "Height", water: "Water depth" };

const GROUND = {
  forest: "#2f5a2a",
  grass: "#7c9150",
  sand: "#d6bd8c",
  rock: "#8f857a",
  snow: "#f2f4f7",
};
/** Typical colours of the layers that have no scale. @type {Record<string, {title: string, open: boolean, colors: Record<string, string>}>} */
const KEYS = {
  natural: { title: "Ground cover", open: false, colors: { ...GROUND, water: "#1c4668" } },
  surface: { title: "Ground cover", open: false, colors: GROUND },
  normal: {
    title: "Ground facing",
    open: true,
    colors: { east: "#da80da", west: "#2580da", north: "#80dada", south: "#8025da", up: "#8080ff" },
  },
};

/** Stops are spaced evenly, not by value: most scales spend their colours near one end. @param {string} name @param {Legend} legend */
function colorScale(name, { unit, stops }) {
  const ramp = element("div", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${stops.map(({ color }) => color).join()})`;

  const last = stops.length - 1;
  // The ends, the zero or the middle, and one halfway along each side that has room.
  const zero = stops.findIndex(({ value }) => value === 0);
  const middle = zero > 0.2 * last && zero < 0.8 * last ? zero : Math.round(last / 2);
  const halves = [
    [0, middle],
    [middle, last],
  ].filter(([from, to]) => to - from > 0.45 * last);
  const indices = new Set([
    0,
    middle,
    last,
    ...halves.map(([from, to]) => Math.round((from + to) / 2)),
  ]);
  const ticks = [...indices]
    .sort((a, b) => a - b)
    .map((index) => {
      const { value } = stops[index];
      const tick = element("span", {}, formatNumber(value, Math.abs(value) < 10 ? 2 : 0));
      tick.style.left = `${(100 * index) / last}%`;
      return tick;
    });
  const title = `${TITLES[name] ?? formatName(name)}${unit && ` (${unit})`}`;
  return [element("b", {}, title), ramp, element("div", { className: "ticks" }, ...ticks)];
}

/** @param {string} title @param {{name: string, color: string}[]} entries @param {boolean} open */
function swatches(title, entries, open) {
  const items = entries.map(({ name, color }) => {
    const swatch = element("i");
    swatch.style.background = color;
    return element("li", {}, swatch, formatName(name));
  });
  return [element("details", { open }, element("summary", {}, title), element("ul", {}, ...items))];
}

/** @param {Catalog} catalog @param {string} name */
function legendOf(catalog, name) {
  const { legend } = layerNamed(catalog, name);
  if (legend && legend.stops.length > 1) return colorScale(name, legend);
  if (name === "biome")
    return swatches("Biomes", catalog.biomes, Math.min(innerWidth, innerHeight) > ROOMY_PX);
  const key = KEYS[name];
  if (!key) return [];
  return swatches(
    key.title,
    Object.entries(key.colors).map(([name, color]) => ({ name, color })),
    key.open,
  );
}

/** @param {Store} store */
export function showLegend(store) {
  store.watch(
    (state) => state.layer,
    ({ layer }) => {
      const parts = legendOf(store.catalog, layer);
      byId("legend").replaceChildren(...parts);
      byId("legend").hidden = parts.length === 0;
    },
  );
}

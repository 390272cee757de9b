// The colour scale or the biome swatches of the layer on show.
import { layerNamed } from "../app/api.js";
import { byId, element } from "../app/dom.js";
import { formatName, formatNumber } from "../app/format.js";

/** @import { Catalog, Legend } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */

/** @type {Record<string, string>} */
const TITLES = { relief: "Height", water: "Water depth" };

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

/** @param {string} title @param {{name: string, color: string}[]} entries */
function swatches(title, entries) {
  const items = entries.map(({ name, color }) => {
    const swatch = element("i");
    swatch.style.background = color;
    return element("li", {}, swatch, formatName(name));
  });
  return [
    element("details", { open: true }, element("summary", {}, title), element("ul", {}, ...items)),
  ];
}

/** @param {Catalog} catalog @param {string} name */
function legendOf(catalog, name) {
  const { legend } = layerNamed(catalog, name);
  if (legend && legend.stops.length > 1) return colorScale(name, legend);
  if (name === "biome") return swatches("Biomes", catalog.biomes);
  if (name !== "normal") return []; // the rest show the ground in its own colours
  return swatches("Ground facing", [
    { name: "up", color: "#8080ff" },
    { name: "east", color: "#da80da" },
    { name: "west", color: "#2580da" },
    { name: "north", color: "#80dada" },
    { name: "south", color: "#8025da" },
  ]);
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

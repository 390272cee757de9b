// Everything that decides what the page shows, and its form in the URL's fragment.
import { SKY_SETTINGS } from "../scene/light.js";
import { formatPairs, worldNamed } from "./api.js";
import { DEFAULT_EDITION, EDITIONS } from "./editions.js";
import { MAX_ZOOM, WORLD_LIMIT_M, insideWorld } from "./units.js";

/** @import { Catalog, Parameter } from "./api.js" */
/** @import { Position } from "./units.js" */

/**
 * @typedef {Position & {height: number, heading: number, pitch: number}} Eye metres and degrees
 * @typedef {object} State
 * @property {number} edition that of the page's catalog
 * @property {string} world
 * @property {string} seed
 * @property {string} layer
 * @property {number} zoom
 * @property {Position | null} center null until a first view has been chosen
 * @property {Record<string, number>} recipe the parameters that differ from the world's
 * @property {string} sketch strokes on top of the world, as the server reads them; or ""
 * @property {Record<string, number>} light those of the natural layer that differ from the default
 * @property {Record<string, number>} sky and those of the 3D view
 * @property {boolean} names whether landmarks are labelled
 * @property {(Position & {zoom: number}) | null} pin the point being inspected
 * @property {"map" | "fly" | "stand"} view
 * @property {Eye | null} eye null lets the 3D view choose one that suits `center`
 */

export const MAX_SEED_BYTES = 256;
export const MAX_EYE_HEIGHT_M = 30_000;
export const MAX_PITCH_DEG = 89;
const MAX_SKETCH_BYTES = 4096;
const DEFAULT_ZOOM = 9;
const MAX_QUOTED_CHARACTERS = 40;
const MAX_PROBLEMS = 3;

/** @typedef {[min: number, max: number]} Range */
/** @type {Range} */
const COORDINATES = [-WORLD_LIMIT_M, WORLD_LIMIT_M];

/** @param {string} seed @returns {string} what is wrong with it, or "" */
export function seedProblem(seed) {
  const bytes = new TextEncoder().encode(seed).length;
  if (bytes === 0) return "A seed is a number or any text, and cannot be empty.";
  return bytes > MAX_SEED_BYTES ? `A seed has at most ${MAX_SEED_BYTES} bytes, not ${bytes}.` : "";
}

/** Takes off all that the server counts as white space. @param {string} seed */
export const trimSeed = (seed) => seed.replace(/^[\s\u0085\u200b]+|[\s\u0085\u200b]+$/g, "");

/** The server checks its strokes. @param {string} sketch @returns {string} what is wrong, or "" */
function sketchProblem(sketch) {
  if (!/^[\w~-]*$/.test(sketch)) return "A sketch holds only letters, digits, “_”, “-” and “~”.";
  return sketch.length > MAX_SKETCH_BYTES
    ? `A sketch has at most ${MAX_SKETCH_BYTES} bytes, not ${sketch.length}.`
    : "";
}

/** @param {string} text */
const quoted = (text) =>
  `“${text.length > MAX_QUOTED_CHARACTERS ? `${text.slice(0, MAX_QUOTED_CHARACTERS)}…` : text}”`;

/**
 * Reads a fragment. What cannot be used is left at its default and named in `problems`.
 * @param {string} fragment
 * @param {Catalog} catalog
 * @returns {{state: State, problems: string[]}}
 */
export function parseState(fragment, catalog) {
  const query = new URLSearchParams(fragment.replace(/^#/, ""));
  /** @type {string[]} */
  const problems = [];

  /** @template {string} T @param {string} key @param {T[]} allowed @param {T} usual */
  function choice(key, allowed, usual) {
    const text = query.get(key);
    const found = allowed.find((name) => name === text);
    if (text !== null && !found) {
      problems.push(`There is no ${key} ${quoted(text)}; there are ${allowed.join(", ")}.`);
    }
    return found ?? (allowed.includes(usual) ? usual : allowed[0]);
  }

  /** @param {string} key @param {Range[]} ranges one for each number of a comma list */
  function numbers(key, ...ranges) {
    const text = query.get(key);
    if (text === null) return null;
    const values = text.split(",").map((part) => (part.trim() ? Number(part) : NaN));
    const fits = ranges.every(([min, max], i) => values[i] >= min && values[i] <= max);
    if (fits && values.length === ranges.length) return values;
    const allowed = ranges.map(([min, max]) => `from ${min} to ${max}`).join(", then ");
    problems.push(`${key} takes a number ${allowed}, not ${quoted(text)}.`);
    return null;
  }

  /** @param {Parameter[]} parameters @param {Record<string, number>} [usual] */
  function settings(parameters, usual = {}) {
    /** @type {Record<string, number>} */
    const changed = {};
    for (const { name, min, max, default: fallback } of parameters) {
      const value = numbers(name, [min, max])?.[0];
      if (value !== undefined && value !== (usual[name] ?? fallback)) changed[name] = value;
    }
    return changed;
  }

  const known = new Set([...catalog.parameters, ...catalog.light].map(({ name }) => name));
  for (const key of query.keys()) {
    if (key.includes(".") && !known.has(key))
      problems.push(`There is no parameter ${quoted(key)}.`);
  }

  const { edition } = catalog;
  const numbered = EDITIONS.map(({ number }) => String(number));
  if (query.has("v") && query.get("v") !== String(edition.number))
    problems.push(
      `There is no edition ${quoted(query.get("v") ?? "")}; there are ${numbered.join(", ")}.`,
    );

  const written = query.get("seed") ?? "1";
  const seed = edition.isStrict ? trimSeed(written) : written;
  if (seed !== written) problems.push("A seed may not start or end with white space.");
  if (seedProblem(seed)) problems.push(seedProblem(seed));
  const sketch = (edition.takesSketch && query.get("sketch")) || "";
  if (sketchProblem(sketch)) problems.push(sketchProblem(sketch));
  const world = choice(
    "world",
    catalog.worlds.map(({ name }) => name),
    "earth",
  );
  const pictures = catalog.layers.filter(({ picture }) => picture).map(({ name }) => name);
  const [x, y] = [numbers("x", COORDINATES), numbers("y", COORDINATES)];
  const pin = numbers("pin", COORDINATES, COORDINATES, [0, MAX_ZOOM]);
  const eye = numbers(
    "eye",
    COORDINATES,
    COORDINATES,
    [-MAX_EYE_HEIGHT_M, MAX_EYE_HEIGHT_M],
    [0, 360],
    [-MAX_PITCH_DEG, MAX_PITCH_DEG],
  );

  /** @type {State} */
  const state = {
    edition: edition.number,
    world,
    seed: seedProblem(seed) ? "1" : seed,
    layer: choice("layer", pictures, "relief"),
    zoom: Math.round(numbers("z", [0, MAX_ZOOM])?.[0] ?? DEFAULT_ZOOM),
    center: x && y && insideWorld({ x: x[0], y: y[0] }),
    recipe: settings(catalog.parameters, worldNamed(catalog, world).parameters),
    sketch: sketchProblem(sketch) ? "" : sketch,
    light: settings(catalog.light),
    sky: settings(SKY_SETTINGS),
    names: query.get("names") !== "0",
    pin: pin && { x: pin[0], y: pin[1], zoom: Math.round(pin[2]) },
    view: choice("view", ["map", "fly", "stand"], "map"),
    eye: eye && { x: eye[0], y: eye[1], height: eye[2], heading: eye[3], pitch: eye[4] },
  };
  return { state, problems: problems.slice(0, MAX_PROBLEMS) };
}

/** @param {State} state @returns {string} the fragment, with its "#" */
export function formatState(state) {
  const { edition, world, seed, layer, zoom, center, pin, view, eye } = state;
  const named = edition !== DEFAULT_EDITION.number && { v: String(edition) };
  const query = new URLSearchParams({ ...named, world, seed, layer });
  /** @param {string} key @param {number} decimals @param {number[]} values */
  const put = (key, decimals, ...values) =>
    query.set(key, values.map((value) => Number(value.toFixed(decimals))).join(","));
  /** Whole metres will do until a pixel is smaller. @param {number} z */
  const decimalsAt = (z) => (z < 17 ? 0 : 2);

  if (center) {
    put("z", 0, zoom);
    put("x", decimalsAt(zoom), center.x);
    put("y", decimalsAt(zoom), center.y);
  }
  for (const [name, value] of Object.entries({ ...state.recipe, ...state.light, ...state.sky })) {
    query.set(name, String(value));
  }
  if (!state.names) query.set("names", "0");
  if (pin) put("pin", decimalsAt(pin.zoom), pin.x, pin.y, pin.zoom);
  if (view !== "map") query.set("view", view);
  if (view !== "map" && eye) put("eye", 1, eye.x, eye.y, eye.height, eye.heading, eye.pitch);
  if (state.sketch) query.set("sketch", state.sketch);
  return `#${formatPairs(query)}`;
}

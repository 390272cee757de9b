// Finds a first view in an edition that has no `start` route. Coarse tiles lead to green mountains
// near a coast, and the `places` route then finds a scenic spot there.
import { fetchFloats, fetchJson } from "./network.js";
import { TILE_CELLS, cellM, clamp, distanceM, tileAt } from "./units.js";

/** @import { Place, Source } from "./api.js" */
/** @import { Position, TileId } from "./units.js" */

// Tiles between the equator and the middle latitudes, tried in turn until one has good land.
const CONTINENT_TILES = [1, 2, 3, 0, 4, 5].map((x) => ({ z: 2, x, y: 1 }));

const REGION_ZOOM = 6;
/** @typedef {{side: number, ruggedM: number}} Scale a patch's cells, and the step between two in mountains */
const CONTINENT = { side: 8, ruggedM: 350 };
const REGION = { side: 56, ruggedM: 130 };
const VIEW_ZOOM = 9;
const GOOD_SCORE = 0.55;
const GRAND_RELIEF_M = 2000;
const BEST_LAND_SHARE = 0.8;
const INLAND_PENALTY = 2.7;
const LUSH_MOISTURE = 0.55;
const SCENIC_REACH_M = 40_000; // a spot farther off would leave the chosen land out of view

/** A shrunken world's valleys keep their size, so its view is closer by only half as many zooms. @param {Source} source */
const closer = (source) => Math.floor(source.shrink / 2);

/**
 * From 0 to 1: high for a patch that is mostly moist, mountainous land, with some sea.
 * @param {Float32Array} heights @param {Float32Array} moisture
 * @param {number} left @param {number} top in cells @param {Scale} scale
 */
function scorePatch(heights, moisture, left, top, { side, ruggedM }) {
  let [land, wetness, stepsM, lowestM, highestM] = [0, 0, 0, Infinity, 0];
  for (let row = top; row < top + side; row++) {
    for (let i = row * TILE_CELLS + left, end = i + side; i < end; i++) {
      lowestM = Math.min(lowestM, Math.max(heights[i], 0));
      if (heights[i] <= 0) continue;
      land++;
      wetness += moisture[i];
      if (i + 1 < end) stepsM += Math.abs(heights[i] - Math.max(heights[i + 1], 0));
      highestM = Math.max(highestM, heights[i]);
    }
  }
  if (land === 0) return 0;
  const share = land / side ** 2;
  const coast =
    share < BEST_LAND_SHARE
      ? (share / BEST_LAND_SHARE) ** 2
      : 1 - INLAND_PENALTY * (share - BEST_LAND_SHARE);
  const relief = Math.tanh((highestM - lowestM + 1) / GRAND_RELIEF_M);
  return (
    coast *
    relief *
    Math.tanh(stepsM / land / ruggedM) *
    clamp(wetness / land / LUSH_MOISTURE, 0.2, 1)
  );
}

/**
 * @param {Source} source @param {TileId} tile @param {Scale} scale
 * @param {AbortSignal} signal
 * @returns {Promise<Position & {score: number}>} the middle of the tile's best patch
 */
async function bestPatch(source, tile, scale, signal) {
  const { side } = scale;
  const [heights, moisture] = await Promise.all(
    ["height", "moisture"].map((layer) =>
      fetchFloats(source.tileUrl(layer, tile, "f32"), { signal }),
    ),
  );
  let best = { x: 0, y: 0, score: -1 };
  for (let top = 0; top + side <= TILE_CELLS; top += side / 4) {
    for (let left = 0; left + side <= TILE_CELLS; left += side / 4) {
      const score = scorePatch(heights, moisture, left, top, scale);
      if (score <= best.score) continue;
      const x = (tile.x * TILE_CELLS + left + side / 2) * cellM(tile.z);
      const y = (tile.y * TILE_CELLS + top + side / 2) * cellM(tile.z);
      best = { x, y, score };
    }
  }
  return best;
}

/** @param {Source} source @param {AbortSignal} signal @returns {Promise<Position & {zoom: number}>} */
export async function findLand(source, signal) {
  let best = { x: 0, y: 0, score: -1 };
  for (const { z, x, y } of CONTINENT_TILES) {
    const tile = { z: z + source.shrink, x, y };
    const coarse = await bestPatch(source, tile, CONTINENT, signal);
    if (coarse.score < best.score / 2) continue;
    const fine = await bestPatch(
      source,
      tileAt(coarse, REGION_ZOOM + closer(source)),
      REGION,
      signal,
    );
    if (fine.score > best.score) best = fine;
    if (best.score >= GOOD_SCORE) break;
  }
  const url = source.queryUrl("places", best, { kind: "scenic", limit: 1 });
  /** @type {{places: Place[]}} */
  const { places } = await fetchJson(url, { signal });
  const { x, y } =
    places.find((place) => distanceM(place, best) < SCENIC_REACH_M / 2 ** closer(source)) ?? best;
  return { x, y, zoom: VIEW_ZOOM + closer(source) };
}

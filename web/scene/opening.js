// Chooses the eye with which the 3D view opens.
import { fetchFloats } from "../app/network.js";
import { TILE_CELLS, cellM, clamp, tileAt } from "../app/units.js";
import { RADIANS, ahead } from "./eye.js";

/** @import { Source } from "../app/api.js" */
/** @import { Eye } from "../app/state.js" */
/** @import { Position } from "../app/units.js" */

const SAMPLES = 48; // along a line of sight
const BACK = { cells: 300, nearestM: 200, farthestM: 16_000 };
const LOOK_DOWN_DEG = 11;
const TARGET_BELOW_CENTRE_DEG = 3;
const CLEARANCE_SHARE = 0.05; // of the distance back
const OUTLOOK = { headings: 24, reachM: 8000, aboveM: 12, maxPitchDeg: 12 };

/**
 * Gives a function that reads the heights along a line from `from`, fetching at most four tiles.
 * @param {Source} source @param {Position} from @param {number} reachM @param {AbortSignal} signal
 * @returns {(headingDeg: number) => Promise<number[]>}
 */
function surveyor(source, from, reachM, signal) {
  const z = Math.floor(Math.log2((TILE_CELLS * cellM(0)) / (2 * reachM)));
  /** @type {Map<string, Promise<Float32Array>>} */
  const tiles = new Map();
  /** @param {Position} at */
  async function heightAt(at) {
    const tile = tileAt(at, z);
    const url = source.tileUrl("height", tile, "f32");
    const request = tiles.get(url) ?? fetchFloats(url, { signal });
    tiles.set(url, request);
    const column = Math.floor(at.x / cellM(z)) - tile.x * TILE_CELLS;
    const row = Math.floor(at.y / cellM(z)) - tile.y * TILE_CELLS;
    return Math.max((await request)[row * TILE_CELLS + column], 0);
  }
  return (headingDeg) =>
    Promise.all(
      Array.from({ length: SAMPLES + 1 }, (_, i) =>
        heightAt(ahead(from, headingDeg, (reachM * i) / SAMPLES)),
      ),
    );
}

/**
 * A flying eye to the south of `target`, about as far as the map was, with a clear view of it.
 * @param {Source} source @param {Position} target @param {number} zoom @param {AbortSignal} signal
 * @returns {Promise<Eye>}
 */
export async function overlook(source, target, zoom, signal) {
  const backM = clamp(BACK.cells * cellM(zoom), BACK.nearestM, BACK.farthestM);
  const heights = await surveyor(source, target, backM, signal)(180);
  const clearM = Math.max(...heights) + CLEARANCE_SHARE * backM;
  const height = Math.max(heights[0] + backM * Math.tan(LOOK_DOWN_DEG * RADIANS), clearM);
  const pitch = TARGET_BELOW_CENTRE_DEG - Math.atan2(height - heights[0], backM) / RADIANS;
  return { ...ahead(target, 180, backM), height, heading: 0, pitch };
}

/**
 * A standing eye that faces the way in which it sees the most distant ground.
 * @param {Source} source @param {Position} spot @param {AbortSignal} signal
 * @returns {Promise<Eye>}
 */
export async function outlook(source, spot, signal) {
  const survey = surveyor(source, spot, OUTLOOK.reachM, signal);
  const views = await Promise.all(
    Array.from({ length: OUTLOOK.headings }, async (_, turn) => {
      const heading = (360 * turn) / OUTLOOK.headings;
      const [underfootM, ...heights] = await survey(heading);
      let [skyline, score] = [-Infinity, 0];
      heights.forEach((heightM, i) => {
        const rise =
          (heightM - underfootM - OUTLOOK.aboveM) / ((OUTLOOK.reachM * (i + 1)) / SAMPLES);
        if (rise <= skyline) return;
        if (i > 0) score += i * (rise - skyline); // what it fills of the view, by its distance
        skyline = rise;
      });
      return {
        heading,
        score,
        pitch: clamp(Math.atan(skyline) / RADIANS - 6, -OUTLOOK.maxPitchDeg, OUTLOOK.maxPitchDeg),
      };
    }),
  );
  const { heading, pitch } = views.reduce((best, view) => (view.score > best.score ? view : best));
  return { ...spot, height: 0, heading, pitch };
}

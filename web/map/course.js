// The course that water takes from a point, and its line on the map.
import { fetchJson } from "../app/network.js";
import { clamp, distanceM } from "../app/units.js";
import { toLatLng } from "./coordinates.js";

/** @import { River, Source } from "../app/api.js" */
/** @import { Position } from "../app/units.js" */

/** @typedef {Position & {height: number, alongM: number}} Station */
/** @typedef {{stations: Station[], end: River["end"]}} Course */

const FINER_ZOOMS = 2; // than the map, so that the line lies on the river that is drawn
const MIN_ZOOM = 6;
const MAX_ZOOM = 12; // the route's limit
const MAX_LEGS = 6;

/**
 * A reply holds a limited number of cells, so a long river is followed in ever coarser legs.
 * @param {Source} source @param {Position} from @param {number} zoom @param {AbortSignal} signal
 * @returns {Promise<Course>}
 */
export async function traceCourse(source, from, zoom, signal) {
  /** @type {Course} */
  const course = { stations: [], end: "more" };
  const { stations } = course;
  for (let leg = 0; leg < MAX_LEGS && course.end === "more"; leg++) {
    const z = Math.max(clamp(zoom + FINER_ZOOMS, MIN_ZOOM, MAX_ZOOM) - leg, MIN_ZOOM);
    /** @type {River} */
    const river = await fetchJson(source.queryUrl("river", stations.at(-1) ?? from, { z }), {
      signal,
    });
    for (const [x, y, height] of river.points) {
      const last = stations.at(-1) ?? { x, y, height, alongM: 0 };
      // Zooms differ a little in height, which must not show as a rise where two legs meet.
      stations.push({
        x,
        y,
        height: Math.min(height, last.height),
        alongM: last.alongM + distanceM(last, { x, y }),
      });
    }
    course.end = river.end;
  }
  return course;
}

/** @param {Course} course */
export function courseLine({ stations }) {
  const path = stations.map(toLatLng);
  const style = { interactive: false, smoothFactor: 1.5 };
  return L.featureGroup([
    L.polyline(path, { ...style, color: "#fff", weight: 6.5, opacity: 0.9 }),
    L.polyline(path, { ...style, color: "#1565d8", weight: 3.5, className: "course" }),
  ]);
}

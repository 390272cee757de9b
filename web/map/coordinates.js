// Leaflet's flat map, in metres. Its latitude runs north, against the world's y.
import { cellM } from "../app/units.js";

/** @import { Position } from "../app/units.js" */

/** @type {L.CRS} */
export const WORLD_CRS = Object.assign({}, L.CRS.Simple, {
  scale: (/** @type {number} */ zoom) => 1 / cellM(zoom),
  zoom: (/** @type {number} */ scale) => Math.log2(scale * cellM(0)),
});

/** @param {Position} position */
export const toLatLng = ({ x, y }) => L.latLng(-y, x);

/** @param {L.LatLng} latLng @returns {Position} */
export const toPosition = ({ lat, lng }) => ({ x: lng, y: -lat });

// The world's geometry: metres, x east and y south.

/** @typedef {{x: number, y: number}} Position */
/** @typedef {{z: number, x: number, y: number}} TileId */

export const MAX_ZOOM = 20;
export const TILE_CELLS = 256;
export const WORLD_LIMIT_M = 2 ** 48;

/** @param {number} zoom */
export const cellM = (zoom) => 2 ** (17 - zoom);

/** @param {number} zoom */
export const tileM = (zoom) => TILE_CELLS * cellM(zoom);

/** @param {number} value @param {number} min @param {number} max */
export const clamp = (value, min, max) => Math.min(Math.max(value, min), max);

/** @param {Position} a @param {Position} b */
export const distanceM = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** @param {Position} position @returns {Position} */
export const insideWorld = ({ x, y }) => ({
  x: clamp(x, -WORLD_LIMIT_M, WORLD_LIMIT_M - 1),
  y: clamp(y, -WORLD_LIMIT_M, WORLD_LIMIT_M - 1),
});

/** @param {Position} position @param {number} z @returns {TileId} */
export const tileAt = ({ x, y }, z) => ({
  z,
  x: Math.floor(x / tileM(z)),
  y: Math.floor(y / tileM(z)),
});

/** @param {TileId} tile */
export function tileExists({ z, x, y }) {
  const limit = WORLD_LIMIT_M / tileM(z);
  return -limit <= x && x < limit && -limit <= y && y < limit;
}

// One tile of the 3D view: fetched, and turned into textures and pillar geometry.
import { fetchBytes, fetchFloats, fetchPicture } from "../app/network.js";
import { TILE_CELLS, cellM, clamp, tileM } from "../app/units.js";
import { GLTFLoader } from "../vendor/GLTFLoader.js";
import * as THREE from "../vendor/three.js";
import { withMipmaps } from "./noise.js";
import { FIRST_TREE_ZOOM, plantTrees } from "./woods.js";

/** @import { Source } from "../app/api.js" */
/** @import { Position, TileId } from "../app/units.js" */

// On the corner grid, neighbours share their edge samples.
export const SAMPLES = TILE_CELLS + 1;
export const DEEP_M = 64; // deeper water all looks the same
// Tiles of these zooms bring pillar meshes; finer ones keep those of the last. In coarser tiles
// pillars are a few pixels wide, and stay part of the heights.
export const PILLAR_ZOOMS = { first: 12, last: 15 };
const PILLAR_ERROR_CELLS = 1 / 4;
const TORRENT_DEPTH = 0.1; // of the ground's fall across a cell
const ANISOTROPY = 4;

/** −1..1 as a byte, with the finest steps near 0, where gentle slopes and shores need them. @param {number} value */
const signedByte = (value) =>
  Math.round(128 + 127 * Math.sign(value) * Math.sqrt(Math.min(Math.abs(value), 1)));

/** The rise per cell along one axis, of second order at the edges too. @param {Float32Array} heights @param {number} i @param {number} at @param {number} stride */
function rise(heights, i, at, stride) {
  if (at > 0 && at < TILE_CELLS) return (heights[i + stride] - heights[i - stride]) / 2;
  const inward = at === 0 ? stride : -stride;
  return (
    (Math.sign(inward) * (4 * heights[i + inward] - 3 * heights[i] - heights[i + 2 * inward])) / 2
  );
}

/**
 * Red and green are the normal's east and south parts. Blue is the water's depth, and on a bank
 * minus its height over the water, so that the shore runs smoothly between the samples.
 * @param {Float32Array} ground @param {Float32Array} water @param {number} stepM
 */
function packShape(ground, water, stepM) {
  const bytes = new Uint8Array(4 * SAMPLES ** 2);
  /** @param {number} i @param {boolean} exists */
  const waterLevel = (i, exists) => (exists && water[i] > 0 ? ground[i] + water[i] : -Infinity);
  for (let row = 0, i = 0; row < SAMPLES; row++) {
    for (let column = 0; column < SAMPLES; column++, i++) {
      const east = rise(ground, i, column, 1) / stepM;
      const south = rise(ground, i, row, SAMPLES) / stepM;
      const length = Math.sqrt(1 + east * east + south * south);
      bytes[4 * i] = signedByte(-east / length);
      bytes[4 * i + 1] = signedByte(-south / length);
      // A stream far narrower than a cell would be drawn as a ribbon up the mountainside.
      if (water[i] > TORRENT_DEPTH * stepM * Math.sqrt(east * east + south * south)) {
        bytes[4 * i + 2] = Math.max(signedByte(water[i] / DEEP_M), 130);
        continue;
      }
      const level = Math.max(
        waterLevel(i - 1, column > 0),
        waterLevel(i + 1, column < TILE_CELLS),
        waterLevel(i - SAMPLES, row > 0),
        waterLevel(i + SAMPLES, row < TILE_CELLS),
      );
      const bankM = level === -Infinity ? 1 : Math.abs(ground[i] - level);
      bytes[4 * i + 2] = Math.min(signedByte(-bankM / DEEP_M), 126);
    }
  }
  return bytes;
}

/** @param {string} url @param {AbortSignal} signal @returns {Promise<THREE.BufferGeometry | null>} */
async function fetchPillars(url, signal) {
  const { scene } = await new GLTFLoader().parseAsync(await fetchBytes(url, { signal }), "");
  const mesh = scene.getObjectByName("pillars");
  return mesh instanceof THREE.Mesh ? mesh.geometry : null;
}

export class Tile {
  /**
   * @param {Source} source
   * @param {TileId} id
   * @param {boolean} nearPillars whether an ancestor has found pillars, which the eye must then avoid
   * @param {AbortSignal} signal
   */
  static async fetch(source, id, nearPillars, signal) {
    const grid = { grid: "corner" };
    const bare = id.z >= PILLAR_ZOOMS.first;
    const [ground, water, picture, pillars, tops, biomes] = await Promise.all([
      fetchFloats(source.tileUrl("height", id, "f32", bare ? { ...grid, pillars: 0 } : grid), {
        signal,
      }),
      fetchFloats(source.tileUrl("water", id, "f32", grid), { signal }),
      fetchPicture(source.tileUrl("surface", id, "jpg", grid), { signal }),
      bare && id.z <= PILLAR_ZOOMS.last
        ? fetchPillars(
            source.tileUrl("mesh", id, "glb", {
              ground: 0,
              error: cellM(id.z) * PILLAR_ERROR_CELLS,
            }),
            signal,
          )
        : null,
      nearPillars ? fetchFloats(source.tileUrl("height", id, "f32", grid), { signal }) : null,
      id.z >= FIRST_TREE_ZOOM
        ? fetchPicture(source.tileUrl("biome", id, "png", grid), { signal })
        : null,
    ]);
    signal.throwIfAborted();
    const tile = new Tile(source, id, { ground, water, picture, pillars, tops });
    tile.trees = biomes && plantTrees(tile, water, biomes, source.biomes);
    biomes?.close();
    return tile;
  }

  /**
   * @param {Source} source
   * @param {TileId} id
   * @param {{ground: Float32Array, water: Float32Array, picture: ImageBitmap,
   *   pillars: THREE.BufferGeometry | null, tops: Float32Array | null}} parts
   */
  constructor(source, id, { ground, water, picture, pillars, tops }) {
    this.id = id;
    this.sourceKey = source.key;
    this.pillars = pillars;
    this.picture = picture;
    this.lastUsed = 0;
    /** @type {THREE.BufferGeometry | null} */
    this.trees = null;

    /** The surface that is drawn: the ground, or the water over it. */
    this.levels = ground.map((heightM, i) => heightM + water[i]);
    /** And the one that is stood on, with the pillars. */
    this.tops = tops?.map((heightM, i) => Math.max(heightM, this.levels[i])) ?? this.levels;
    this.lowestM = this.levels.reduce((a, b) => Math.min(a, b));
    this.highestM = this.tops.reduce((a, b) => Math.max(a, b));
    this.nearPillars = Boolean(pillars) || this.tops.some((heightM, i) => heightM > this.levels[i]);

    this.levelMap = new THREE.DataTexture(
      this.levels,
      SAMPLES,
      SAMPLES,
      THREE.RedFormat,
      THREE.FloatType,
    );
    this.levelMap.needsUpdate = true;
    this.shapeMap = withMipmaps(
      new THREE.DataTexture(packShape(ground, water, cellM(id.z)), SAMPLES, SAMPLES),
    );
    this.colorMap = withMipmaps(new THREE.Texture(picture));
    this.colorMap.flipY = false;
    this.colorMap.anisotropy = this.shapeMap.anisotropy = ANISOTROPY;
  }

  /** @param {Position} position within the tile @param {Float32Array} [plane] levels or tops */
  heightAt({ x, y }, plane = this.tops) {
    const { id } = this;
    const u = clamp((x - id.x * tileM(id.z)) / cellM(id.z), 0, TILE_CELLS - 1e-6);
    const v = clamp((y - id.y * tileM(id.z)) / cellM(id.z), 0, TILE_CELLS - 1e-6);
    const i = Math.floor(v) * SAMPLES + Math.floor(u);
    const { lerp } = THREE.MathUtils;
    return lerp(
      lerp(plane[i], plane[i + 1], u % 1),
      lerp(plane[i + SAMPLES], plane[i + SAMPLES + 1], u % 1),
      v % 1,
    );
  }

  dispose() {
    for (const resource of [this.levelMap, this.shapeMap, this.colorMap, this.pillars, this.trees])
      resource?.dispose();
    this.picture.close();
  }
}

// Plants a tile's trees. They are scenery of the viewer's own: the biome says how thickly they
// grow, and a hash of a lattice that all zooms share says where, so each stays put as tiles split.
import { TILE_CELLS, cellM, tileM } from "../app/units.js";
import * as THREE from "../vendor/three.js";
import { hash } from "./noise.js";

/** @import { Catalog } from "../app/api.js" */
/** @import { Tile } from "./tile.js" */

/** @typedef {{cover: number, conifers: number}} Growth shares of the lattice, and of the trees */

export const FIRST_TREE_ZOOM = 14; // which holds one tree in four; finer tiles hold them all
const SPACING_M = 8;
const MAX_SLOPE = 1.1;
const SIDE = TILE_CELLS + 1;

/** @type {Record<string, Growth>} */
const GROWTH = {
  taiga: { cover: 0.7, conifers: 1 },
  woodland: { cover: 0.35, conifers: 0.1 },
  temperate_forest: { cover: 0.8, conifers: 0.2 },
  temperate_rainforest: { cover: 0.9, conifers: 0.6 },
  seasonal_forest: { cover: 0.7, conifers: 0 },
  rainforest: { cover: 0.95, conifers: 0 },
  wetland: { cover: 0.05, conifers: 0 },
  savanna: { cover: 0.025, conifers: 0 },
  shrubland: { cover: 0.015, conifers: 0.2 },
  grassland: { cover: 0.004, conifers: 0 },
};
const ON_PILLARS = { cover: 0.8, conifers: 0.5 };

/**
 * Reads a biome picture by nearest colour, since browsers may alter pixels read from a canvas.
 * @param {ImageBitmap} picture @param {Catalog["biomes"]} biomes
 * @returns {(sample: number) => Growth | undefined}
 */
function growthReader(picture, biomes) {
  const context = new OffscreenCanvas(SIDE, SIDE).getContext("2d", { willReadFrequently: true });
  context?.drawImage(picture, 0, 0);
  const pixels = context?.getImageData(0, 0, SIDE, SIDE).data ?? [];
  /** @type {Map<number, Growth | undefined>} */
  const known = new Map();
  return (sample) => {
    const rgb = (pixels[4 * sample] << 16) | (pixels[4 * sample + 1] << 8) | pixels[4 * sample + 2];
    if (!known.has(rgb)) {
      const misses = biomes.map(({ color }) => {
        const other = parseInt(color.slice(1), 16);
        return Math.hypot(
          ...[0, 8, 16].map((shift) => ((rgb >> shift) & 255) - ((other >> shift) & 255)),
        );
      });
      known.set(rgb, GROWTH[biomes[misses.indexOf(Math.min(...misses))].name]);
    }
    return known.get(rgb);
  };
}

/**
 * One quad, with an instance for each tree.
 * @param {Tile} tile @param {Float32Array} water @param {ImageBitmap} biomePicture
 * @param {Catalog["biomes"]} biomes
 */
export function plantTrees(tile, water, biomePicture, biomes) {
  const { id, tops, levels } = tile;
  const growthAt = growthReader(biomePicture, biomes);
  const count = tileM(id.z) / SPACING_M;
  const stride = id.z === FIRST_TREE_ZOOM ? 2 : 1;
  const [roots, traits] = /** @type {number[][]} */ ([[], []]);
  for (let row = 0; row < count; row += stride) {
    for (let column = 0; column < count; column += stride) {
      const seed =
        2 ** 32 * hash(2 ** 32 * hash(id.x * count + column) + ((id.y * count + row) | 0));
      const u = ((column + hash(seed + 1)) * TILE_CELLS) / count;
      const v = ((row + hash(seed + 2)) * TILE_CELLS) / count;
      const i = Math.floor(v) * SIDE + Math.floor(u);
      const corners = [tops[i], tops[i + 1], tops[i + SIDE], tops[i + SIDE + 1]];
      const lowestM = Math.min(...corners);
      if (
        water[i] + water[i + SIDE + 1] > 0 ||
        Math.max(...corners) - lowestM > MAX_SLOPE * Math.SQRT2 * cellM(id.z)
      )
        continue;
      const growth = tops[i] > levels[i] + SPACING_M ? ON_PILLARS : growthAt(i);
      if (!growth || hash(seed + 3) >= growth.cover) continue;
      roots.push(u, lowestM, v);
      traits.push(
        hash(seed + 4),
        hash(seed + 5),
        Number(hash(seed + 6) < growth.conifers),
        Number(row % 2 === 0 && column % 2 === 0),
      );
    }
  }
  if (roots.length === 0) return null;
  const geometry = new THREE.InstancedBufferGeometry();
  geometry.instanceCount = roots.length / 3;
  return geometry
    .setIndex([0, 1, 2, 0, 2, 3])
    .setAttribute(
      "position",
      new THREE.Float32BufferAttribute([-1, 0, 0, 1, 0, 0, 1, 1, 0, -1, 1, 0], 3),
    )
    .setAttribute("root", new THREE.InstancedBufferAttribute(new Float32Array(roots), 3))
    .setAttribute("traits", new THREE.InstancedBufferAttribute(new Float32Array(traits), 4));
}

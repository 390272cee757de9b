// Turns the quadtree's selection into meshes. They are placed relative to the eye, in doubles,
// so the GPU sees only small numbers however far the eye is from the origin.
import { TILE_CELLS, clamp, tileM } from "../app/units.js";
import * as THREE from "../vendor/three.js";
import { groundMaterials, pillarMaterials } from "./materials.js";
import { treeMaterial } from "./tree_material.js";

/** @import { Eye } from "../app/state.js" */
/** @import { TileId } from "../app/units.js" */
/** @import { Materials, Uniforms } from "./materials.js" */
/** @import { Patch, Selection } from "./quadtree.js" */

const QUADS = { fewest: 16, most: 256 };
const CASTER_COARSENING = 2;
// A skirt hangs from each edge, and covers the gap to a neighbour of another zoom or density.
const SKIRT_SHARE = 1 / 12; // of the patch's side
const MIN_SKIRT_M = 30;

/** A grid over the unit square, within a ring of vertices at y = −1. @param {number} quads a side */
function skirtedGrid(quads) {
  const side = quads + 3;
  const positions = new Float32Array(3 * side ** 2);
  const indices = [];
  for (let row = 0, i = 0; row < side; row++) {
    for (let column = 0; column < side; column++, i++) {
      const onRing = Math.min(row, column) === 0 || Math.max(row, column) === side - 1;
      positions.set(
        [clamp(column - 1, 0, quads) / quads, onRing ? -1 : 0, clamp(row - 1, 0, quads) / quads],
        3 * i,
      );
      if (row === side - 1 || column === side - 1) continue;
      // Alternate diagonals, so that ridges are not all cut the same way.
      const [a, b, c, d] = [i, i + side, i + side + 1, i + 1];
      indices.push(...((row + column) % 2 ? [a, b, d, d, b, c] : [a, b, c, a, c, d]));
    }
  }
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setIndex(indices);
}

export class Land {
  seen = new THREE.Group();
  casters = new THREE.Group();
  /** @type {Map<number, THREE.BufferGeometry>} */
  #grids = new Map();
  /** Reused from frame to frame. @type {Materials[]} */
  #groundMaterials = [];
  /** @type {THREE.ShaderMaterial[]} */
  #treeMaterials = [];

  /** @param {Uniforms} uniforms the sky's and the shadows' */
  constructor(uniforms) {
    /** @type {Uniforms} */
    this.uniforms = { ...uniforms, treeRangeM: { value: 0 }, treeScale: { value: 0 } };
    this.pillarMaterials = pillarMaterials(uniforms);
  }

  /**
   * @param {Selection} selection
   * @param {Eye} eye
   * @param {number} quadsPerRadian how fine the ground should look from the eye
   * @param {{rangeM: number, scale: number}} trees
   */
  arrange({ patches, pillars }, eye, quadsPerRadian, trees) {
    this.uniforms.treeRangeM.value = trees.rangeM;
    this.uniforms.treeScale.value = trees.scale;
    this.seen.clear();
    this.casters.clear();
    /** @param {THREE.Group} group @param {THREE.Mesh} mesh @param {TileId} id @param {number} scale */
    const place = (group, mesh, { z, x, y }, scale) => {
      mesh.position.set(x * tileM(z) - eye.x, -eye.height, y * tileM(z) - eye.y);
      mesh.scale.set(scale, 1, scale);
      mesh.frustumCulled = group === this.seen && scale === 1;
      group.add(mesh);
    };

    for (const { id, pillars: geometry } of pillars) {
      if (!geometry) continue;
      place(this.seen, new THREE.Mesh(geometry, this.pillarMaterials.seen), id, 1);
      place(this.casters, new THREE.Mesh(geometry, this.pillarMaterials.caster), id, 1);
    }
    // Near to far, so that hidden ground fails the depth test before it is shaded.
    patches.sort((a, b) => a.distanceM - b.distanceM);
    patches.forEach((patch, i) => {
      const sideM = tileM(patch.id.z);
      const { seen, caster } = (this.#groundMaterials[i] ??= groundMaterials(this.uniforms));
      const samples = this.#bind(seen.uniforms, patch);
      const quads = Math.min((quadsPerRadian * sideM) / (patch.distanceM + sideM / 3), samples);
      if (patch.inView && patch.tile.trees && trees.scale > 0) {
        const material = (this.#treeMaterials[i] ??= treeMaterial(seen.uniforms));
        place(this.seen, new THREE.Mesh(patch.tile.trees, material), patch.id, sideM);
      }
      if (patch.inView) place(this.seen, new THREE.Mesh(this.#grid(quads), seen), patch.id, sideM);
      place(
        this.casters,
        new THREE.Mesh(this.#grid(quads / CASTER_COARSENING), caster),
        patch.id,
        sideM,
      );
    });
  }

  /** @param {Uniforms} uniforms @param {Patch} patch @returns {number} the cells along its side */
  #bind(uniforms, { id, tile }) {
    const parts = 2 ** (id.z - tile.id.z);
    const cells = TILE_CELLS / parts;
    uniforms.square.value = [
      (id.x - parts * tile.id.x) * cells,
      (id.y - parts * tile.id.y) * cells,
      cells,
    ];
    uniforms.skirtM.value = Math.max(SKIRT_SHARE * tileM(id.z), MIN_SKIRT_M);
    uniforms.levelMap.value = tile.levelMap;
    uniforms.shapeMap.value = tile.shapeMap;
    uniforms.colorMap.value = tile.colorMap;
    return cells;
  }

  /** @param {number} wanted quads a side */
  #grid(wanted) {
    const quads = clamp(2 ** Math.round(Math.log2(wanted)), QUADS.fewest, QUADS.most);
    const grid = this.#grids.get(quads) ?? skirtedGrid(quads);
    this.#grids.set(quads, grid);
    return grid;
  }
}

// Streams the tiles around the eye. A tile is split while the eye is near it, and until a child
// arrives, its quarter of the parent stands in, so the ground never has a hole.
import { report } from "../app/status.js";
import { tileAt, tileExists, tileM } from "../app/units.js";
import * as THREE from "../vendor/three.js";
import { VIEW_RANGE_M } from "./sky.js";
import { PILLAR_ZOOMS, Tile } from "./tile.js";

/** @import { Source } from "../app/api.js" */
/** @import { Eye } from "../app/state.js" */
/** @import { Position, TileId } from "../app/units.js" */

/**
 * @typedef {{id: TileId, tile: Tile, distanceM: number, inView: boolean}} Patch
 *   the square `id`, drawn from its own tile or its parent's
 * @typedef {{patches: Patch[], pillars: Tile[]}} Selection
 */

const ROOT_ZOOM = 7;
const FINEST_ZOOM = 18;
const MAX_REQUESTS = 3; // tiles, each of several files
const SPARE_TILES = 60; // kept beyond those in use, for turning round
const PILLAR_HEADROOM_M = 400;
const TREE_HEADROOM_M = 40;

/** @param {TileId} id */
const keyOf = ({ z, x, y }) => `${z}/${x}/${y}`;

/** @param {TileId} id @returns {TileId[]} */
const childrenOf = ({ z, x, y }) =>
  [0, 1, 2, 3].map((i) => ({ z: z + 1, x: 2 * x + (i & 1), y: 2 * y + (i >> 1) }));

/** @param {Position} center @returns {TileId[]} */
function rootsAround({ x, y }) {
  const first = tileAt({ x: x - VIEW_RANGE_M, y: y - VIEW_RANGE_M }, ROOT_ZOOM);
  const last = tileAt({ x: x + VIEW_RANGE_M, y: y + VIEW_RANGE_M }, ROOT_ZOOM);
  const roots = [];
  for (let row = first.y; row <= last.y; row++) {
    for (let column = first.x; column <= last.x; column++)
      roots.push({ z: ROOT_ZOOM, x: column, y: row });
  }
  return roots.filter(tileExists);
}

export class Quadtree {
  /** @type {Map<string, Tile>} */
  #tiles = new Map();
  /** @type {Map<string, AbortController>} */
  #requests = new Map();
  /** Tiles that the server refused, and will not be asked for again. @type {Set<string>} */
  #refused = new Set();
  #round = 0;

  /** @param {Source} source @param {() => void} onArrival */
  constructor(source, onArrival) {
    this.source = source;
    this.onArrival = onArrival;
  }

  get loading() {
    return this.#requests.size > 0;
  }

  /** After a slider, the old tiles stay until their successors come. @param {Source} source */
  setSource(source) {
    if (source.key === this.source.key) return;
    this.pause();
    this.#refused.clear();
    if (source.path !== this.source.path) {
      for (const tile of this.#tiles.values()) tile.dispose();
      this.#tiles.clear();
    }
    this.source = source;
  }

  pause() {
    for (const request of this.#requests.values()) request.abort();
    this.#requests.clear();
  }

  /** The finest tile at hand that holds a position. @param {Position} position */
  tileUnder(position) {
    let found;
    for (let z = ROOT_ZOOM; z <= FINEST_ZOOM; z++) {
      const tile = this.#tiles.get(keyOf(tileAt(position, z)));
      if (!tile) break;
      if (!found || tile.sourceKey === this.source.key || found.sourceKey !== this.source.key)
        found = tile;
    }
    return found;
  }

  /**
   * Chooses what to draw, and asks for what is missing.
   * @param {Eye} eye
   * @param {THREE.Frustum} frustum about the eye
   * @param {number} reach a tile is split when the eye is within this many of its sides
   * @returns {Selection}
   */
  select(eye, frustum, reach) {
    /** @type {Selection} */
    const selection = { patches: [], pillars: [] };
    /** @type {{id: TileId, parent?: Tile, urgency: number}[]} */
    const missing = [];
    const box = new THREE.Box3();
    const origin = new THREE.Vector3();
    const round = ++this.#round;
    let used = 0;

    /** @param {TileId} id @param {Tile} [parent] */
    const visit = (id, parent) => {
      const own = this.#tiles.get(keyOf(id));
      const tile = own ?? parent;
      const sideM = tileM(id.z);
      box.min.set(id.x * sideM - eye.x, (tile?.lowestM ?? 0) - eye.height, id.y * sideM - eye.y);
      box.max.set(
        box.min.x + sideM,
        (tile?.highestM ?? eye.height) - eye.height,
        box.min.z + sideM,
      );
      const distanceM = box.distanceToPoint(origin);
      if (distanceM > VIEW_RANGE_M) return;
      box.max.y += tile?.nearPillars ? PILLAR_HEADROOM_M : TREE_HEADROOM_M;
      const inView = frustum.intersectsBox(box);
      const underfoot = box.min.x <= 0 && box.max.x > 0 && box.min.z <= 0 && box.max.z > 0;

      const current = own?.sourceKey === this.source.key;
      if (!current && (inView || underfoot || !parent)) {
        missing.push({ id, parent, urgency: underfoot ? -1 : distanceM / sideM + id.z / 8 });
      }
      if (!tile) return;
      if (own) {
        own.lastUsed = round;
        used++;
      }
      const children = own && id.z < FINEST_ZOOM && distanceM < reach * sideM ? childrenOf(id) : [];
      if (children.length === 0) selection.patches.push({ id, tile, distanceM, inView });
      const before = selection.pillars.length;
      for (const child of children) visit(child, own);

      // A pillar belongs to one tile at each zoom, so the children's replace the parent's once
      // all four are here.
      if (
        own?.pillars &&
        (id.z === PILLAR_ZOOMS.last ||
          !children.length ||
          children.some((child) => !this.#tiles.has(keyOf(child))))
      ) {
        selection.pillars.length = before;
        selection.pillars.push(own);
        for (const child of id.z < PILLAR_ZOOMS.last ? children : []) {
          if (!this.#tiles.has(keyOf(child)))
            missing.push({ id: child, parent: own, urgency: id.z });
        }
      }
    };
    for (const root of rootsAround(eye)) visit(root);

    this.#request(missing.sort((a, b) => a.urgency - b.urgency));
    this.#evict(used + SPARE_TILES);
    return selection;
  }

  /** @param {{id: TileId, parent?: Tile}[]} missing most urgent first */
  #request(missing) {
    for (const { id, parent } of missing) {
      const key = keyOf(id);
      if (this.#requests.size >= MAX_REQUESTS) break;
      if (this.#requests.has(key) || this.#refused.has(key)) continue;
      const request = new AbortController();
      this.#requests.set(key, request);
      Tile.fetch(this.source, id, parent?.nearPillars ?? false, request.signal)
        .then((tile) => {
          this.#tiles.get(key)?.dispose();
          this.#tiles.set(key, tile);
        })
        .catch((error) => {
          if (!request.signal.aborted) this.#refused.add(key);
          report(error);
        })
        .then(() => {
          if (request.signal.aborted) return;
          this.#requests.delete(key);
          this.onArrival();
        });
    }
  }

  /** @param {number} keep how many tiles */
  #evict(keep) {
    if (this.#tiles.size <= keep) return;
    // Children go before their parents, without which they cannot be reached.
    const oldestFirst = [...this.#tiles].sort(
      ([, a], [, b]) => a.lastUsed - b.lastUsed || b.id.z - a.id.z,
    );
    for (const [key, tile] of oldestFirst.slice(0, -keep)) {
      tile.dispose();
      this.#tiles.delete(key);
    }
  }
}

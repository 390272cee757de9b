// Draws one frame of the 3D view.
import { TILE_CELLS, clamp, tileM } from "../app/units.js";
import * as THREE from "../vendor/three.js";
import { RADIANS } from "./eye.js";
import { Land } from "./land.js";
import { Shadows } from "./shadows.js";
import { Sky, VIEW_RANGE_M } from "./sky.js";
import { FIRST_TREE_ZOOM } from "./woods.js";

/** @import { Eye } from "../app/state.js" */
/** @import { Quadtree } from "./quadtree.js" */

const FIELD_DEG = { longSide: 72, shortSide: 44 }; // at least this much is seen
const MAX_PIXEL_RATIO = 2;
const PIXELS_PER_CELL = 4.5; // at the nearest that a tile is seen
const PIXELS_PER_QUAD = 6;
const REACH = { least: 0.3, most: 1.6 };
const SHADOW_SIDE = { least: 128, most: 1536 };

export class Stage {
  #camera = new THREE.PerspectiveCamera();
  #scene = new THREE.Scene();
  #sky = new Sky();
  #shadowKey = "";

  /** @param {HTMLCanvasElement} canvas @param {WebGL2RenderingContext} context @param {Quadtree} quadtree */
  constructor(canvas, context, quadtree) {
    this.canvas = canvas;
    this.quadtree = quadtree;
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.sortObjects = false;
    this.shadows = new Shadows(this.renderer, this.#sky.uniforms);
    this.land = new Land({ ...this.#sky.uniforms, ...this.shadows.uniforms });
    this.#scene.add(this.land.seen, this.#sky.mesh);
    canvas.addEventListener("webglcontextrestored", () => (this.#shadowKey = ""));
  }

  /** The distance at which a metre is one CSS pixel wide. */
  get focalPx() {
    const { clientWidth, clientHeight } = this.canvas;
    /** @param {number} sidePx @param {number} fieldDeg */
    const fitting = (sidePx, fieldDeg) => sidePx / 2 / Math.tan((fieldDeg * RADIANS) / 2);
    return Math.min(
      fitting(Math.max(clientWidth, clientHeight), FIELD_DEG.longSide),
      fitting(Math.min(clientWidth, clientHeight), FIELD_DEG.shortSide),
    );
  }

  /** Aims the camera, and keeps the tiles coming. @param {Eye & {clearanceM: number}} eye @param {number} detail */
  select(eye, detail) {
    const camera = this.#camera;
    camera.aspect = this.canvas.clientWidth / this.canvas.clientHeight;
    camera.fov = (2 * Math.atan(this.canvas.clientHeight / 2 / this.focalPx)) / RADIANS;
    camera.near = clamp(eye.clearanceM / 50, 0.4, 100);
    camera.far = 1.5 * VIEW_RANGE_M;
    camera.rotation.set(eye.pitch * RADIANS, -eye.heading * RADIANS, 0, "YXZ");
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    const frustum = new THREE.Frustum().setFromProjectionMatrix(
      camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse),
    );
    return this.quadtree.select(eye, frustum, this.#reach(detail));
  }

  /** A tile is split when the eye is within this many of its sides. @param {number} detail */
  #reach(detail) {
    return clamp((detail * this.focalPx) / (TILE_CELLS * PIXELS_PER_CELL), REACH.least, REACH.most);
  }

  /**
   * @param {Eye & {clearanceM: number}} eye
   * @param {Record<string, number>} settings all of the sky's
   * @param {number} quality 1, or less for a quick draft
   */
  draw(eye, settings, quality) {
    const { canvas, renderer } = this;
    const selection = this.select(eye, settings.detail);
    const scale = quality * Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
      Math.round(side * scale),
    );
    if (width !== canvas.width || height !== canvas.height) renderer.setSize(width, height, false);

    const fineness = quality * settings.detail * this.focalPx;
    this.#sky.update(eye, settings);
    this.land.arrange(selection, eye, fineness / PIXELS_PER_QUAD, {
      rangeM: this.#reach(settings.detail) * tileM(FIRST_TREE_ZOOM - 1),
      scale: settings.trees,
    });

    // Turning the head leaves the shadows as they are.
    const side = clamp(128 * Math.round(fineness / 128), SHADOW_SIDE.least, SHADOW_SIDE.most);
    const tiles = selection.patches.map(({ tile }) => tile.levelMap.id);
    const shadowKey = [
      eye.x,
      eye.y,
      eye.height,
      settings.hour,
      side,
      selection.pillars.length,
      tiles,
    ].join();
    if (shadowKey !== this.#shadowKey)
      this.shadows.update(this.land.casters, this.#camera, side, eye.clearanceM);
    this.#shadowKey = shadowKey;
    renderer.render(this.#scene, this.#camera);
  }
}

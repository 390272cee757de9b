// A Leaflet layer whose tiles are repainted in place, so that the map never blanks while the world,
// the layer or a slider changes.
import { fetchPicture } from "../app/network.js";
import { report } from "../app/status.js";
import { MAX_ZOOM, TILE_CELLS, tileExists } from "../app/units.js";

/** @import { TileId } from "../app/units.js" */
/** @typedef {(tile: TileId) => string} UrlOf */
/** @typedef {{id: TileId, url: string, request?: AbortController, done?: () => void}} Slot */

// Each tile repeats its last row and column under its neighbours. At a fractional zoom or display
// scale the browser blends tile edges with what lies beneath, which would otherwise show as lines.
const OVERLAP_PX = 1;

/** @param {HTMLCanvasElement} canvas @param {ImageBitmap} picture */
function paint(canvas, picture) {
  const side = picture.width;
  const overlap = (OVERLAP_PX * side) / TILE_CELLS;
  canvas.width = canvas.height = side + overlap;
  const context = /** @type {CanvasRenderingContext2D} */ (
    canvas.getContext("2d", { alpha: false })
  );
  context.imageSmoothingEnabled = false;
  context.drawImage(picture, 0, 0);
  context.drawImage(picture, side - 1, 0, 1, side, side, 0, overlap, side);
  context.drawImage(picture, 0, side - 1, side, 1, 0, side, side, overlap);
  context.drawImage(picture, side - 1, side - 1, 1, 1, side, side, overlap, overlap);
  picture.close();
}

export class Tiles extends L.GridLayer {
  /** @type {Map<HTMLElement, Slot>} */
  #slots = new Map();
  /** @type {UrlOf | undefined} */
  #urlOf;
  /** @type {UrlOf | undefined} */
  #queued;

  constructor() {
    super({ maxZoom: MAX_ZOOM, keepBuffer: 1, updateWhenIdle: false, updateWhenZooming: false });
    this.on("tileloadstart", ({ tile }) => {
      tile.style.width = tile.style.height = `${TILE_CELLS + OVERLAP_PX}px`;
      // Tiles arrive in any order, but each must cover the overlap of those to its west and north.
      const { x, y } = L.DomUtil.getPosition(tile);
      tile.style.zIndex = String(Math.round((x + y) / TILE_CELLS));
    });
    this.on("tileunload", ({ tile }) => {
      this.#slots.get(tile)?.request?.abort();
      this.#slots.delete(tile);
    });
  }

  /** Repaints every tile. @param {UrlOf} urlOf */
  show(urlOf) {
    this.#urlOf = urlOf;
    this.#queued = undefined;
    for (const [canvas, slot] of this.#slots) this.#load(canvas, slot);
  }

  /** Lets the present repaint finish first, so that a moving slider shows whole pictures. @param {UrlOf} urlOf */
  showNext(urlOf) {
    if (this.busy) this.#queued = urlOf;
    else this.show(urlOf);
  }

  get busy() {
    return [...this.#slots.values()].some((slot) => slot.request);
  }

  /** @override @param {L.Coords} coords @param {L.DoneCallback} done */
  createTile({ z, x, y }, done) {
    const canvas = document.createElement("canvas");
    if (!tileExists({ z, x, y })) {
      setTimeout(() => done(undefined, canvas));
      return canvas;
    }
    /** @type {Slot} */
    const slot = { id: { z, x, y }, url: "", done: () => done(undefined, canvas) };
    this.#slots.set(canvas, slot);
    this.#load(canvas, slot);
    return canvas;
  }

  /** @param {HTMLElement} canvas @param {Slot} slot */
  async #load(canvas, slot) {
    const url = this.#urlOf?.(slot.id);
    if (!url || url === slot.url) return;
    slot.url = url;
    slot.request?.abort();
    const { signal } = (slot.request = new AbortController());
    try {
      paint(/** @type {HTMLCanvasElement} */ (canvas), await fetchPicture(url, { signal }));
      slot.done?.();
      slot.done = undefined;
    } catch (error) {
      report(error);
    }
    if (!signal.aborted) slot.request = undefined;
    if (this.#queued && !this.busy) this.show(this.#queued);
  }
}

// Remembers the places of one world, and where it has looked, since a search is dear.
import { fetchJson } from "../app/network.js";
import { distanceM } from "../app/units.js";

/** @import { Place, Source } from "../app/api.js" */
/** @import { Position } from "../app/units.js" */

const PLACES_PER_SEARCH = 24;
const EMPTY_REACH_M = 400_000; // how far a search that found nothing is trusted
const MAX_PLACES = 4000;
const MAX_SEARCHES = 1000;
// A name shows from this many zooms before the one that suits its place, to this many after.
const ZOOMS_BEFORE = 4;
const ZOOMS_AFTER = 4;

/** @param {Place} place @param {number} zoom */
const showsAt = (place, zoom) =>
  zoom >= place.zoom - ZOOMS_BEFORE && zoom <= place.zoom + ZOOMS_AFTER;

export class Gazetteer {
  /** @type {Map<string, Place>} */
  #places = new Map();
  /** @type {(Position & {kind: string, reachM: number})[]} */
  #searches = [];

  /** @param {Source} source */
  constructor(source) {
    this.source = source;
  }

  /** The known places whose names suit a zoom. @param {number} zoom */
  at(zoom) {
    return [...this.#places.values()].filter((place) => showsAt(place, zoom));
  }

  /**
   * Whether a search could add names to a view.
   * @param {string} kind @param {Position} center @param {number} radiusM @param {number} zoom
   */
  lacks(kind, center, radiusM, zoom) {
    const known = [...this.#places.values()].filter((place) => place.kind === kind);
    if (known.length > 0 && known.every((place) => zoom < place.zoom - ZOOMS_BEFORE)) return false;
    return !this.#searches.some((search) => {
      const offsetM = distanceM(search, center);
      // Asking again from nearly the same spot would bring the same answer.
      return search.kind === kind && (offsetM + radiusM <= search.reachM || offsetM < radiusM / 2);
    });
  }

  /** @param {string} kind @param {Position} center @param {AbortSignal} signal */
  async search(kind, center, signal) {
    const url = this.source.queryUrl("places", center, { kind, limit: PLACES_PER_SEARCH });
    /** @type {{places: Place[]}} */
    const { places } = await fetchJson(url, { signal, quiet: true });
    if (this.#places.size > MAX_PLACES || this.#searches.length > MAX_SEARCHES) {
      this.#places.clear();
      this.#searches = [];
    }
    for (const place of places) this.#places.set(`${kind} ${place.x} ${place.y}`, place);
    this.#searches.push({
      ...center,
      kind,
      reachM: places.at(-1)?.distance ?? EMPTY_REACH_M / 2 ** this.source.shrink,
    });
  }
}

// The server's routes and replies. URLs are relative, so the page works under any path prefix.
import { insideWorld } from "./units.js";

/** @import { Edition } from "./editions.js" */
/** @import { Position, TileId } from "./units.js" */
/** @import { State } from "./state.js" */

/**
 * @typedef {{name: string, unit: string, summary: string, min: number, max: number,
 *   default: number}} Parameter
 * @typedef {{name: string, description: string, rev: string,
 *   parameters: Record<string, number>, sketch?: string, guide?: object}} World
 * @typedef {{unit: string, stops: {value: number, color: string}[]}} Legend
 * @typedef {{name: string, summary: string, extensions: string[], picture: boolean,
 *   legend: Legend | null}} Layer
 * @typedef {{worlds: World[], parameters: Parameter[], light: Parameter[], layers: Layer[],
 *   biomes: {id: number, name: string, color: string}[], place_kinds: string[],
 *   edition: Edition}} Catalog
 * @typedef {{height: number, slope: number, water: number, biome: string, uplift: number,
 *   moisture: number, temperature: number, province?: string | null}} Point
 * @typedef {{kind: string, name: string, x: number, y: number, height: number, size: number,
 *   zoom: number, distance: number}} Place
 * @typedef {{points: [number, number, number][], end: "sea" | "lake" | "basin" | "more"}} River
 * @typedef {Record<string, string | number>} Query
 */

/**
 * The seed as a path segment. Browsers and proxies rewrite dots, slashes and control characters
 * even when they are escaped, so such a seed is sent as the number it stands for: its FNV-1a hash.
 * @param {string} seed
 */
export function seedSegment(seed) {
  if (!/^\.\.?$|[/\\\p{Cc}]/u.test(seed)) return encodeURIComponent(seed);
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(seed)) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  }
  return String(hash);
}

/** Leaves the commas of lists and the tildes of a sketch readable. @param {URLSearchParams} pairs */
export const formatPairs = (pairs) => String(pairs).replace(/%2C|%7E/g, decodeURIComponent);

/** @param {Catalog} catalog @param {string} name */
export const worldNamed = (catalog, name) =>
  catalog.worlds.find((world) => world.name === name) ?? catalog.worlds[0];

/** @param {Catalog} catalog @param {string} name */
export const layerNamed = (catalog, name) =>
  catalog.layers.find((layer) => layer.name === name) ?? catalog.layers[0];

/** The routes of one world and seed, with its overrides and sketch. */
export class Source {
  /** @param {Catalog} catalog @param {State} state */
  constructor(catalog, { world, seed, recipe, sketch }) {
    this.path = `v${catalog.edition.number}/${encodeURIComponent(world)}/${seedSegment(seed)}`;
    this.changes = { ...recipe, ...(sketch && { sketch }) };
    this.biomes = catalog.biomes;
    const { rev, parameters } = worldNamed(catalog, world);
    this.rev = rev;
    /** How many zooms closer than on Earth the continents and ranges are seen. */
    this.shrink = Math.round({ ...parameters, ...recipe }["world.shrink"] ?? 0);
    /** Equal for sources of the same terrain. */
    this.key = this.url("");
  }

  /** @param {string} route @param {Query} [query] */
  url(route, query = {}) {
    const pairs = Object.entries({ ...query, ...this.changes });
    const search = formatPairs(
      new URLSearchParams(pairs.map(([key, value]) => [key, String(value)])),
    );
    return `${this.path}/${route}${search && "?"}${search}`;
  }

  /** @param {string} layer @param {TileId} tile @param {string} extension @param {Query} [query] */
  tileUrl(layer, { z, x, y }, extension, query = {}) {
    return this.url(`${layer}/${z}/${x}/${y}.${extension}`, { ...query, rev: this.rev });
  }

  /** @param {"point" | "river" | "places"} route @param {Position} position @param {Query} query */
  queryUrl(route, position, query) {
    const { x, y } = insideWorld(position);
    return this.url(route, { x: Number(x.toFixed(3)), y: Number(y.toFixed(3)), ...query });
  }
}

/** The light options that the layer on show takes. @param {State} state @param {string} layer */
export const lightQuery = (state, layer) => (layer === "natural" ? state.light : {});

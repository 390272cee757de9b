// The editions of the terrain, and which one a link means. A page shows one for as long as it is
// loaded, since its menus, sliders and legends are built from that edition's catalog.
import { fetchJson } from "./network.js";

/** @import { Catalog } from "./api.js" */

/**
 * @typedef {object} Edition
 * @property {number} number
 * @property {boolean} isStrict whether it refuses a seed with white space at an end
 * @property {boolean} takesSketch
 * @property {boolean} hasStart
 */

/** Oldest first. @type {Edition[]} */
export const EDITIONS = [
  { number: 1, isStrict: false, takesSketch: false, hasStart: false },
  { number: 2, isStrict: true, takesSketch: true, hasStart: true },
];

/** That of a link or a recipe which names none, as those of the first release do. */
export const DEFAULT_EDITION = EDITIONS[0];
const LATEST_EDITION = EDITIONS[EDITIONS.length - 1];

/** @param {string} fragment */
export function editionOf(fragment) {
  const pairs = fragment.replace(/^#/, "");
  const named = new URLSearchParams(pairs).get("v");
  if (pairs && named === null) return DEFAULT_EDITION;
  return EDITIONS.find(({ number }) => String(number) === named) ?? LATEST_EDITION;
}

/** @param {Edition} edition @returns {Promise<Catalog>} */
export const fetchCatalog = async (edition) => ({
  ...(await fetchJson(`v${edition.number}/worlds`)),
  edition,
});

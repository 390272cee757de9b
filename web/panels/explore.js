// "Take me to": jumps to the nearest landmark of a kind, and lists the next ones.
import { byId, element, icon, markCurrent } from "../app/dom.js";
import { formatDistance, formatName } from "../app/format.js";
import { fetchJson, latestOnly } from "../app/network.js";
import { report } from "../app/status.js";
import { MAX_ZOOM, clamp } from "../app/units.js";

/** @import { Place, Source } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */
/** @import { Position } from "../app/units.js" */
/** @import { Panel } from "./panel.js" */

/** @type {Record<string, string>} */
const LABELS = { pillars: "Pillar field", dunes: "Dune field", scenic: "Scenic spot" };
const LISTED = 6;
const FETCHED = 16;

// The server's search is bounded, so an empty one is repeated from points along a widening spiral,
// which crosses oceans and climate bands.
const MAX_SEARCHES = 12;
const SPIRAL_STEP_M = 1_500_000;
const GOLDEN_ANGLE = 2.39996;

/**
 * @param {Source} source @param {string} kind @param {Position} from @param {AbortSignal} signal
 * @returns {Promise<Place[]>} nearest first
 */
async function findPlaces(source, kind, from, signal) {
  for (let i = 0; i < MAX_SEARCHES; i++) {
    const radiusM = (SPIRAL_STEP_M * i ** 0.75) / 2 ** source.shrink;
    const at = {
      x: from.x + radiusM * Math.cos(i * GOLDEN_ANGLE),
      y: from.y + radiusM * Math.sin(i * GOLDEN_ANGLE),
    };
    /** @type {{places: Place[]}} */
    const { places } = await fetchJson(source.queryUrl("places", at, { kind, limit: FETCHED }), {
      signal,
    });
    if (places.length === 0) continue;
    return places
      .map((place) => ({ ...place, distance: Math.hypot(place.x - from.x, place.y - from.y) }))
      .sort((a, b) => a.distance - b.distance);
  }
  return [];
}

/** @param {Store} store @param {Panel} panel */
export function setUpExplore(store, panel) {
  const [list, summary] = [byId("found"), byId("found-summary")];
  const restart = latestOnly();
  /** @type {Set<string>} */
  const visited = new Set();
  /** @param {Place} place */
  const keyOf = ({ kind, x, y }) => `${kind} ${x} ${y}`;

  /** @param {Place} place */
  function rowOf(place) {
    const away = element("span", { className: "hint" }, formatDistance(place.distance));
    const button = element("button", {}, element("span", {}, place.name), away);
    button.onclick = () => {
      visited.add(keyOf(place));
      markCurrent(list, button);
      store.go({
        center: { x: place.x, y: place.y },
        zoom: clamp(place.zoom, 0, MAX_ZOOM),
        pin: null,
        eye: null,
      });
      if (panel.isSheet) panel.show("");
    };
    return element("li", {}, button);
  }

  /** @param {string} kind @param {string} label */
  async function travel(kind, label) {
    const { center } = store.state;
    if (!center) return;
    list.replaceChildren();
    summary.textContent = "Searching…";
    const places = await findPlaces(store.source, kind, center, restart());
    if (places.length === 0) {
      summary.textContent = `No ${label.toLowerCase()} was found, near or far. Try another world or seed.`;
      return;
    }
    // Asking again leads on to somewhere new.
    const fresh = places.filter((place) => !visited.has(keyOf(place)));
    list.append(...(fresh.length ? fresh : places).slice(0, LISTED).map(rowOf));
    summary.textContent = "Nearest first:";
    list.querySelector("button")?.click();
  }

  for (const kind of store.catalog.place_kinds) {
    const label = LABELS[kind] ?? formatName(kind);
    const button = element("button", {}, icon(kind), label);
    button.onclick = () => {
      markCurrent(byId("kinds"), button);
      travel(kind, label).catch(report);
    };
    byId("kinds").append(button);
  }

  store.watch(
    () => store.source.key,
    () => {
      restart();
      visited.clear();
      list.replaceChildren();
      summary.textContent = "";
    },
  );
}

// Landmark names on the map. Larger places come first, and a name that would touch another waits
// for a closer zoom.
import { element } from "../app/dom.js";
import { formatHeight } from "../app/format.js";
import { latestOnly } from "../app/network.js";
import { report } from "../app/status.js";
import { cellM, distanceM } from "../app/units.js";
import { toLatLng } from "./coordinates.js";
import { Gazetteer } from "./gazetteer.js";

/** @import { Place } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */

const MIN_ZOOM = 5;
const REST_MS = 450; // lets tiles go first, and a pan or a slider come to rest
const SUMMITS = ["peak", "volcano"];
const LETTER_PX = 7.5;
const LABEL_HEIGHT_PX = 42;
const CLEARANCE_PX = 22;

/** @param {Place} place */
function markerOf(place) {
  const html = element("span", { className: `landmark ${place.kind}` }, place.name);
  if (SUMMITS.includes(place.kind)) html.append(element("small", {}, formatHeight(place.height)));
  const icon = L.divIcon({ html, className: "", iconSize: [0, 0] });
  return L.marker(toLatLng(place), { icon, interactive: false, keyboard: false });
}

/** @param {Place[]} places @param {L.Map} map @returns {Place[]} those that have room */
function declutter(places, map) {
  /** @type {L.Bounds[]} */
  const taken = [];
  const view = map.getBounds().pad(0.25);
  const center = { x: map.getCenter().lng, y: -map.getCenter().lat };
  /** The place that the user was taken to always keeps its name. @param {Place} place */
  const rank = (place) => (distanceM(place, center) < 2 * cellM(map.getZoom()) ? -1 : place.zoom);
  return places
    .filter((place) => view.contains(toLatLng(place)))
    .sort((a, b) => rank(a) - rank(b) || b.height - a.height)
    .filter((place) => {
      const half = L.point((place.name.length * LETTER_PX) / 2, LABEL_HEIGHT_PX / 2).add([
        CLEARANCE_PX,
        CLEARANCE_PX,
      ]);
      const at = map.project(toLatLng(place));
      const box = L.bounds(at.subtract(half), at.add(half));
      return !taken.some((other) => other.overlaps(box)) && taken.push(box);
    });
}

/** @param {Store} store @param {L.Map} map */
export function showLandmarks(store, map) {
  let gazetteer = new Gazetteer(store.source);
  /** @type {Map<string, L.Marker>} */
  let markers = new Map();
  const restart = latestOnly();
  const wanted = ({ names, view, zoom } = store.state) =>
    names && view === "map" && zoom >= MIN_ZOOM + store.source.shrink;

  function draw() {
    const before = markers;
    markers = new Map();
    for (const place of wanted() ? declutter(gazetteer.at(store.state.zoom), map) : []) {
      const key = `${place.name} ${place.x} ${place.y} ${place.height}`;
      markers.set(key, before.get(key) ?? markerOf(place).addTo(map));
    }
    for (const [key, marker] of before) if (!markers.has(key)) marker.remove();
  }

  /** @param {AbortSignal} signal */
  async function search(signal) {
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
    const { center, zoom } = store.state;
    if (signal.aborted || !center || !wanted()) return;
    const radiusM = (Math.hypot(map.getSize().x, map.getSize().y) / 2) * cellM(zoom);
    for (const kind of store.catalog.place_kinds) {
      if (!gazetteer.lacks(kind, center, radiusM, zoom)) continue;
      await gazetteer.search(kind, center, signal);
      draw();
    }
  }

  store.watch(
    ({ center, zoom }) => [store.source.key, center, zoom, wanted()],
    () => {
      if (gazetteer.source.key !== store.source.key) gazetteer = new Gazetteer(store.source);
      draw();
      search(restart()).catch(report);
    },
  );
}

// The Leaflet map, kept in step with the store.
import { layerNamed, lightQuery } from "../app/api.js";
import { buttonById, byId } from "../app/dom.js";
import { MAX_ZOOM, WORLD_LIMIT_M, cellM, distanceM, insideWorld } from "../app/units.js";
import { WORLD_CRS, toLatLng, toPosition } from "./coordinates.js";
import { Tiles } from "./tiles.js";

/** @import { Store } from "../app/store.js" */

const DENSE_PIXEL_RATIO = 1.2;
const DOUBLE_CLICK_MS = 250;

/** Calls `react` when the window moves to another screen or is zoomed. @param {() => void} react */
function watchPixelRatio(react) {
  const changed = () => {
    react();
    watchPixelRatio(react);
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, {
    once: true,
  });
}

/** @param {Store} store @param {L.Map} map */
function followView(store, map) {
  let steering = false;
  const steer = () => {
    const { center, zoom, view } = store.state;
    if (!center || view !== "map") return;
    steering = true;
    map.invalidateSize({ animate: false });
    const offsetM = distanceM(center, toPosition(map.getCenter()));
    if (zoom !== map.getZoom() || offsetM > cellM(zoom)) {
      map.setView(toLatLng(center), zoom, { animate: false });
    }
    steering = false;
  };
  map.on("moveend", () => {
    if (steering || !store.state.center || store.state.view !== "map") return;
    store.amend({
      center: insideWorld(toPosition(map.getCenter())),
      zoom: Math.round(map.getZoom()),
    });
  });
  store.watch(({ center, zoom, view }) => [center, zoom, view], steer);
}

/** @param {Store} store @param {L.Map} map */
function followTiles(store, map) {
  const tiles = new Tiles();
  let shown = "";
  const repaint = () => {
    const { state, source } = store;
    if (state.view !== "map") tiles.remove();
    if (state.view !== "map" || !state.center) return;
    const dense = devicePixelRatio >= DENSE_PIXEL_RATIO;
    // JPEG's faults are too small to see on a dense screen, where PNG tiles would be heavy.
    const extension =
      dense && layerNamed(store.catalog, state.layer).extensions.includes("jpg") ? "jpg" : "png";
    const query = { ...(dense && { size: 512 }), ...lightQuery(state, state.layer) };
    /** @type {import("./tiles.js").UrlOf} */
    const urlOf = (tile) => source.tileUrl(state.layer, tile, extension, query);

    const subject = `${source.path}/${state.layer}`;
    if (subject === shown) tiles.showNext(urlOf);
    else tiles.show(urlOf);
    shown = subject;
    byId("map").dataset.layer = state.layer;
    tiles.addTo(map);
  };
  store.watch(
    ({ layer, light, center, view }) => [store.source.key, layer, light, !center, view],
    repaint,
  );
  watchPixelRatio(repaint);
}

/** A click, a tap or Enter pins a point. @param {Store} store @param {L.Map} map */
function pinPoints(store, map) {
  let timer = 0;
  /** @param {L.LatLng} latLng */
  const pin = (latLng) =>
    store.go({ pin: { ...insideWorld(toPosition(latLng)), zoom: store.state.zoom } });
  map.on("click", ({ latlng }) => {
    clearTimeout(timer);
    timer = setTimeout(() => pin(latlng), DOUBLE_CLICK_MS);
  });
  map.on("dblclick", () => clearTimeout(timer));
  map.on("keydown", ({ originalEvent }) => originalEvent.key === "Enter" && pin(map.getCenter()));
}

/** @param {Store} store */
export function createMap(store) {
  const map = L.map(byId("map"), {
    crs: WORLD_CRS,
    center: [0, 0],
    zoom: 0,
    minZoom: 0,
    maxZoom: MAX_ZOOM,
    maxBounds: L.latLngBounds([-WORLD_LIMIT_M, -WORLD_LIMIT_M], [WORLD_LIMIT_M, WORLD_LIMIT_M]).pad(
      2 ** -24,
    ),
    zoomControl: false,
    attributionControl: false,
    wheelPxPerZoomLevel: 120,
    keyboardPanDelta: 160,
    zoomAnimation: !matchMedia("(prefers-reduced-motion: reduce)").matches,
  });
  followView(store, map);
  followTiles(store, map);
  pinPoints(store, map);

  const scale = L.control.scale({ imperial: false, maxWidth: 120 }).addTo(map);
  byId("scale").append(/** @type {HTMLElement} */ (scale.getContainer()));
  byId("zoom-in").onclick = () => map.zoomIn();
  byId("zoom-out").onclick = () => map.zoomOut();
  store.watch(
    (state) => state.zoom,
    ({ zoom }) => {
      buttonById("zoom-in").disabled = zoom === MAX_ZOOM;
      buttonById("zoom-out").disabled = zoom === 0;
    },
  );
  return map;
}

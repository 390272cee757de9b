// The height under the cursor, or at the centre for those who have no cursor.
import { byId } from "../app/dom.js";
import { formatHeight, formatName } from "../app/format.js";
import { fetchJson } from "../app/network.js";
import { report } from "../app/status.js";
import { toPosition } from "./coordinates.js";

/** @import { Point } from "../app/api.js" */
/** @import { Store } from "../app/store.js" */

const PAUSE_MS = 90;

/** @param {Store} store @param {L.Map} map */
export function showReadout(store, map) {
  /** @type {L.Point | null} */
  let cursor = null;
  let [asking, stale] = [false, false];

  // One question at a time, however fast the cursor moves.
  async function refresh() {
    stale = true;
    if (asking) return;
    asking = true;
    while (stale) {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      stale = false;
      const { center, zoom, view } = store.state;
      if (!center || view !== "map") break;
      const position = cursor ? toPosition(map.containerPointToLatLng(cursor)) : center;
      /** @type {Point | undefined} */
      const point = await fetchJson(store.source.queryUrl("point", position, { z: zoom }), {
        quiet: true,
      }).catch(report);
      byId("readout").textContent = point
        ? `${formatName(point.biome)} · ${formatHeight(point.height)}`
        : "";
    }
    asking = false;
  }

  byId("map").addEventListener("pointermove", (event) => {
    if (event.pointerType === "touch" || event.buttons) return;
    cursor = map.mouseEventToContainerPoint(event);
    refresh();
  });
  for (const type of ["pointerleave", "keydown"])
    byId("map").addEventListener(type, () => (cursor = null));
  store.watch(({ center, zoom, view }) => [store.source.key, center, zoom, view], refresh);
}
